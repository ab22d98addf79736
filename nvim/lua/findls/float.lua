local report = require("findls.report")

local M = {}

---Tells the user if no window can be entered now.
---@return boolean
function M.refused()
  local refused = vim.fn.getcmdwintype() ~= ""
  if refused then
    report.warn("close the command-line window first")
  end
  return refused
end

---Opens a scratch buffer in a floating window. The buffer goes when the window does.
---@param place { row: integer, col: integer, width: integer, height: integer }
---@param enter boolean
---@return integer buffer, integer window
function M.open(place, enter)
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.bo[buffer].bufhidden = "wipe"
  vim.bo[buffer].undolevels = -1
  local window = vim.api.nvim_open_win(buffer, enter, {
    relative = "editor", style = "minimal", border = "rounded", focusable = enter,
    row = place.row, col = place.col, width = math.max(1, place.width), height = math.max(1, place.height),
  })
  vim.api.nvim_win_call(window, function()
    vim.cmd("setlocal nowrap nofoldenable winhighlight=NormalFloat:FindlsNormal,FloatBorder:FindlsBorder,CursorLine:FindlsSelection")
  end)
  return buffer, window
end

---@param window integer?
function M.close(window)
  if window and vim.api.nvim_win_is_valid(window) then
    vim.api.nvim_win_close(window, true)
  end
end

---Returns most of the screen, less the border.
---@return { row: integer, col: integer, width: integer, height: integer }
function M.large()
  local width, height = math.floor(vim.o.columns * 0.9) - 2, math.floor((vim.o.lines - vim.o.cmdheight) * 0.85) - 2
  return { row = math.floor((vim.o.lines - height) / 2) - 2, col = math.floor((vim.o.columns - width) / 2) - 1, width = width, height = height }
end

local namespace = vim.api.nvim_create_namespace("findls.float")

---@alias findls.Chunk { [1]: string, [2]: string? } text, and its highlight group

---Fills a buffer with lines made of chunks.
---@param buffer integer
---@param rows findls.Chunk[][]
function M.fill(buffer, rows)
  local lines, marks = {}, {}
  for i, chunks in ipairs(rows) do
    local line = ""
    for _, chunk in ipairs(chunks) do
      if chunk[2] then
        table.insert(marks, { i - 1, #line, { end_col = #line + #chunk[1], hl_group = chunk[2] } })
      end
      line = line .. chunk[1]:gsub("\n", "\0") -- a line cannot hold one; NUL shows as ^@
    end
    lines[i] = line
  end
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  vim.api.nvim_buf_set_lines(buffer, 0, -1, true, lines)
  for _, mark in ipairs(marks) do
    vim.api.nvim_buf_set_extmark(buffer, namespace, unpack(mark))
  end
end

---Cuts a match's preview in three, without its indentation and with little before the match.
---@param preview { text: string, start: integer, ["end"]: integer }
---@param lead integer
---@return string before, string match, string after
function M.excerpt(preview, lead)
  local before = preview.text:sub(1, preview.start):gsub("^%s+", ""):gsub("\t", " ")
  if #before > lead then
    before = "…" .. before:sub(-lead):gsub("^[\128-\191]+", "")
  end
  return before, preview.text:sub(preview.start + 1, preview["end"]), (preview.text:sub(preview["end"] + 1):gsub("\t", " "))
end

return M
