-- Draws what a buffer of results has besides source text: headings, gaps, line numbers, and what was not written.
local compat = require("findls.common.compat")
local project = require("findls.common.project")

local M = {}

local namespace = vim.api.nvim_create_namespace("findls.edit.margin")
local has_column = vim.fn.exists("+statuscolumn") == 1

---@type table<integer, { results: findls.ResultsBuffer, width: integer }> by buffer; width is that of a line number
local shown = {}

---@param buffer integer
---@param line integer from 1
---@return findls.Chunk? prefix, findls.Chunk? heading
local function chunks_at(buffer, line)
  local results = shown[buffer] and shown[buffer].results
  local excerpt = results and results.excerpt
  local origins = excerpt and results.tracker:origins() or {}
  local origin = origins[line]
  if type(origin) ~= "number" then
    return origin and { origin == "new" and "+" or "?", "FindlsNotice" }
  elseif excerpt.blocks[origin] then
    local is_match = excerpt.prefixes[origin]:find(":", 1, true)
    return { (excerpt.lines[origin] + 1) .. (is_match and ":" or "|"), is_match and "FindlsCount" or "FindlsLineNumber" }
  end
  return nil, excerpt:is_gap(origin) and { "...", "FindlsLineNumber" } or { project.display(excerpt.draft.rows[origin + 1].uri), "FindlsPath" }
end

---The 'statuscolumn' of a window with results.
---@return string
function M.column()
  local buffer = vim.api.nvim_win_get_buf(vim.g.statusline_winid)
  local prefix = vim.v.virtnum == 0 and chunks_at(buffer, vim.v.lnum) or { "", "LineNr" }
  return ("%%#%s#%s%s "):format(prefix[2], (" "):rep((shown[buffer] and shown[buffer].width or 0) + 1 - #prefix[1]), prefix[1])
end

vim.api.nvim_set_decoration_provider(namespace, {
  on_win = function(_, _, buffer)
    return shown[buffer] ~= nil
  end,
  on_line = function(_, _, buffer, row)
    local prefix, heading = chunks_at(buffer, row + 1)
    if heading then
      local is_empty = vim.api.nvim_buf_get_lines(buffer, row, row + 1, false)[1] == ""
      local position = is_empty and "overlay" or "eol"
      vim.api.nvim_buf_set_extmark(buffer, namespace, row, 0, { ephemeral = true, virt_text = { heading }, virt_text_pos = position })
    elseif prefix and not has_column then
      vim.api.nvim_buf_set_extmark(buffer, namespace, row, 0, { ephemeral = true, virt_text = { prefix }, virt_text_pos = "right_align" })
    end
  end,
})

local function set_window_options()
  vim.cmd("setlocal nonumber norelativenumber")
  if has_column then
    vim.cmd([[let &l:statuscolumn = "%!v:lua.require'findls.edit.margin'.column()"]])
  end
end

---@param results findls.ResultsBuffer those of the current buffer, which has just been filled
function M.show(results)
  local buffer, last = results.buffer, 0
  for _, line in ipairs(results.excerpt.lines) do
    last = math.max(last, line or 0)
  end
  if not shown[buffer] then
    compat.on(buffer, "BufWinEnter", set_window_options)
    compat.on(buffer, "BufWipeout", function()
      shown[buffer] = nil
    end)
  end
  shown[buffer] = { results = results, width = #tostring(last + 1) + 1 } -- with room for a write to add lines
  set_window_options()
  M.mark_unwritten(buffer, {})
end

---Marks some lines in place of those before, and has the line numbers drawn anew.
---@param buffer integer
---@param rows integer[] from 0
function M.mark_unwritten(buffer, rows)
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  for _, row in ipairs(rows) do
    vim.api.nvim_buf_set_extmark(buffer, namespace, row, 0, { virt_text = { { "not written", "FindlsError" } }, strict = false })
  end
  compat.redraw(buffer)
end

return M
