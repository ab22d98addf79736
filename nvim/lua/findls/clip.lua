-- Keeps requests in a user's range right on a server that lacks the feature "clip".
-- Such a server takes an empty match at the range's end, on the line after it, as inside.
local M = {}

---@param range findls.Range whole lines
---@return findls.Range
local function without_last_break(range)
  return { start = range.start, ["end"] = { line = range["end"].line - 1, character = 0x7FFFFFFF } }
end

---@param method string
---@param params table
---@return table params with no clip
function M.without(method, params)
  if not (params.clip or params.scope and params.scope.clip) then
    return params
  end
  params = vim.deepcopy(params)
  local holder = params.scope or params
  holder.clip = nil
  -- A replacement, and its preview, may take that break: see drop_edit_at_end.
  if method ~= "findls/replace" and not params.previews then
    holder.range = without_last_break(holder.range)
  end
  return params
end

---@param result table the answer to findls/replace
---@param range findls.Range
function M.drop_edit_at_end(result, range)
  local edits = result.count > 0 and result.edit.documentChanges[1].edits
  if edits and edits[#edits].range.start.line == range["end"].line then
    table.remove(edits)
    result.count = result.count - 1
  end
end

return M
