-- Positions and ranges in the protocol's form, and the cursor as one.

---@alias findls.Position { line: integer, character: integer } both from 0, in lines and bytes
---@alias findls.Range { start: findls.Position, ["end"]: findls.Position }

local M = {}

---Returns some whole lines, with the last one's break, as in :substitute.
---@param first integer from 1
---@param last integer
---@return findls.Range
function M.lines(first, last)
  return { start = { line = first - 1, character = 0 }, ["end"] = { line = last, character = 0 } }
end

---@param window integer
---@return findls.Position
function M.cursor(window)
  local cursor = vim.api.nvim_win_get_cursor(window)
  return { line = cursor[1] - 1, character = cursor[2] }
end

---@param window integer
---@param position findls.Position
function M.move(window, position)
  vim.api.nvim_win_call(window, function()
    vim.fn.cursor(position.line + 1, position.character + 1)
    vim.cmd("normal! zv")
  end)
end

---Returns the position from which a forward step leaves the match at a position.
---@param buffer integer
---@param position findls.Position
---@return findls.Position
function M.just_after(buffer, position)
  local line = vim.api.nvim_buf_get_lines(buffer, position.line, position.line + 1, false)[1] or ""
  local character = line:match("^.[\128-\191]*", position.character + 1)
  if not character then
    return { line = position.line + 1, character = 0 }
  end
  return { line = position.line, character = position.character + #character }
end

return M
