-- Moves the cursor through a query's matches. The functions block, since a motion must be over before the next key.
local positions = require("findls.common.positions")
local requests = require("findls.server.requests")
local server = require("findls.server")

local M = {}

---@param buffer integer
---@param backward boolean
---@return findls.Position
local function start_of_search(buffer, backward)
  local at = positions.cursor(0)
  if backward then
    return at
  end
  local position = positions.just_after(buffer, at)
  if position.line == at.line and position.character == #vim.api.nvim_get_current_line() then
    return positions.just_after(buffer, position) -- for a match at the line's end, the cursor stops one short
  end
  return position
end

---Returns the match that is some steps from the cursor. The match's field "wrapped" is true if any step wrapped.
---@param query findls.Query
---@param steps integer negative to go backward
---@param range findls.Range?
---@return findls.Found? found, string? problem
function M.find(query, steps, range)
  local buffer, backward = vim.api.nvim_get_current_buf(), steps < 0
  local position, further, wrapped = start_of_search(buffer, backward), math.abs(steps) - 1, false
  while true do
    local found, problem = server.await(requests.next(buffer, { query = query, position = position, backward = backward, range = range }))
    if not found then
      return nil, problem
    end
    wrapped = wrapped or found.wrapped or further >= found.total
    if further % found.total == 0 then
      found.wrapped = wrapped
      return found
    end
    further = further % found.total - 1
    position = backward and found.range.start or positions.just_after(buffer, found.range.start)
  end
end

---@param found findls.Found?
---@return string
function M.ordinal(found)
  return found and ("%d/%d"):format(found.index, found.total) or "0/0"
end

---Jumps to a match, and says which it is.
---@param found findls.Found?
function M.go(found)
  if found then
    vim.cmd("normal! m'")
    positions.move(0, found.range.start)
  end
  vim.api.nvim_echo({ { M.ordinal(found) } }, false, {})
end

return M
