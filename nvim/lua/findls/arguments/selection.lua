-- Reads a command's range as a place or as a text.
local positions = require("findls.common.positions")

local M = {}

---@param command table what Neovim passes to a command
---@return findls.Range?
function M.range(command)
  return command.range > 0 and positions.lines(command.line1, command.line2) or nil
end

---Returns the text of some lines or, if they are those of the last Visual selection, the selected text.
---@param first integer from 1
---@param last integer
---@return string
function M.text(first, last)
  local lines = vim.api.nvim_buf_get_lines(0, first - 1, last, true)
  local from, to = vim.api.nvim_buf_get_mark(0, "<"), vim.api.nvim_buf_get_mark(0, ">")
  local is_characters = vim.fn.visualmode() == "v" or vim.fn.visualmode() == "\22" and first == last
  if is_characters and from[1] == first and to[1] == last then
    local rest = lines[#lines]:sub(to[2] + 1)
    local is_exclusive = vim.o.selection == "exclusive" and not vim.deep_equal(from, to)
    local last_length = is_exclusive and 0 or vim.fn.byteidx((rest:gsub("%z", " ")), 1)
    lines[#lines] = lines[#lines]:sub(1, to[2] + math.max(0, last_length))
    lines[1] = lines[1]:sub(from[2] + 1)
  end
  return table.concat(lines, "\n")
end

return M
