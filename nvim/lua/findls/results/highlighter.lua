-- Highlights ranges, or a query's matches in what some windows show now. An AutoHighlighter also follows scrolling and edits.
local visible_matches = require("findls.results.visible_matches")

---@class findls.Highlighter
---@field namespace integer
---@field group string
---@field priority integer
---@field cancels fun()[]
---@field buffers table<integer, boolean> the buffers that have its highlights
local Highlighter = {}
Highlighter.__index = Highlighter

---@param group string
---@param priority integer
---@param name string? the namespace's name, by default the group's
---@return findls.Highlighter
function Highlighter.new(group, priority, name)
  local namespace = vim.api.nvim_create_namespace(name or group)
  return setmetatable({ namespace = namespace, group = group, priority = priority, cancels = {}, buffers = {} }, Highlighter)
end

---@param buffer integer
---@param range findls.Range
function Highlighter:add(buffer, range)
  self.buffers[buffer] = true
  vim.api.nvim_buf_set_extmark(buffer, self.namespace, range.start.line, range.start.character, {
    end_row = range["end"].line,
    end_col = range["end"].character,
    hl_group = self.group,
    priority = self.priority,
    strict = false, -- the buffer may have changed meanwhile
  })
end

---@param keep table<integer, any>? buffers whose marks stay until new ones replace them
function Highlighter:clear(keep)
  for _, cancel in ipairs(self.cancels) do
    cancel()
  end
  self.cancels = {}
  for buffer in pairs(self.buffers) do
    if not (keep and keep[buffer]) then
      self:erase(buffer)
    end
  end
end

---@param buffer integer
function Highlighter:erase(buffer)
  self.buffers[buffer] = nil
  if vim.api.nvim_buf_is_valid(buffer) then
    vim.api.nvim_buf_clear_namespace(buffer, self.namespace, 0, -1)
  end
end

---@param buffer integer
---@param matches findls.Match[]
function Highlighter:draw(buffer, matches)
  for _, match in ipairs(matches) do
    self:add(buffer, match.range)
  end
end

---@param windows integer[]
---@param params table as for visible_matches.find
function Highlighter:show(windows, params)
  local stale = {}
  for _, window in ipairs(windows) do
    stale[vim.api.nvim_win_get_buf(window)] = true
  end
  self:clear(stale)
  for _, window in ipairs(windows) do
    local buffer = vim.api.nvim_win_get_buf(window)
    table.insert(self.cancels, visible_matches.find(window, params, function(matches)
      if stale[buffer] then
        stale[buffer] = nil
        self:erase(buffer)
      end
      if vim.api.nvim_buf_is_loaded(buffer) then
        self:draw(buffer, matches)
      end
    end))
  end
end

return Highlighter
