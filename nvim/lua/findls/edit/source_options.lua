-- Gives a buffer of results the comment and indent options of the source that the cursor is in.
local buffers = require("findls.common.buffers")
local compat = require("findls.common.compat")
local project = require("findls.common.project")

local M = {}

local names = { "commentstring", "comments", "expandtab", "shiftwidth", "softtabstop", "tabstop", "autoindent" }

---@param buffer integer
---@return table<string, any>
local function options_of(buffer)
  local options = {}
  for _, name in ipairs(names) do
    options[name] = vim.bo[buffer][name]
  end
  return options
end

---Loading the file would start its language servers, so a scratch buffer takes its file type.
---@param uri string
---@param by_filetype table<string, table> the options found before, by file type
---@return table<string, any>
local function options_of_closed(uri, by_filetype)
  local scratch = vim.api.nvim_create_buf(false, true)
  local filetype = compat.filetype_of(scratch, project.display(uri))
  if not by_filetype[filetype] then
    buffers.run(scratch, "setlocal filetype=" .. filetype)
    by_filetype[filetype] = options_of(scratch)
  end
  vim.api.nvim_buf_delete(scratch, { force = true })
  return by_filetype[filetype]
end

---@param results findls.ResultsBuffer those of the current buffer
function M.follow(results)
  local current, by_filetype = nil, {}
  local function update()
    local uri = results.excerpt and results.excerpt:source_near(results.tracker:origins(), vim.fn.line("."))
    if uri and uri ~= current then
      current = uri
      local source = buffers.loaded(uri)
      for name, value in pairs(source and options_of(source) or options_of_closed(uri, by_filetype)) do
        vim.bo[results.buffer][name] = value
      end
    end
  end
  compat.on(results.buffer, "CursorMoved", update)
  -- Under :normal there is no CursorMoved, but an operator changes the mode.
  local hook = vim.api.nvim_create_autocmd("ModeChanged", { pattern = "n:no", nested = true, callback = function()
    if vim.api.nvim_get_current_buf() == results.buffer then
      update()
    end
  end })
  compat.on(results.buffer, "BufWipeout", function()
    vim.api.nvim_del_autocmd(hook)
  end)
  update()
end

return M
