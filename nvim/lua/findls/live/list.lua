-- The picker's list. Only the rows on screen are drawn, so that no key waits for a long list.
local float = require("findls.ui.float")
local project = require("findls.common.project")

---@class findls.List
---@field buffer integer
---@field window integer
---@field items findls.Item[]
---@field selected integer
---@field top integer the first item on screen
---@field chosen findls.Item[] the items marked with <Tab>, from this search and earlier ones
local List = {}
List.__index = List

---@param place findls.Place
---@param earlier findls.List? a list whose selection and chosen items are kept
---@return findls.List
function List.open(place, earlier)
  local buffer, window = float.open(place, false)
  earlier = earlier or { selected = 1, top = 1, chosen = {} }
  return setmetatable({ buffer = buffer, window = window, items = {}, selected = earlier.selected, top = earlier.top, chosen = earlier.chosen }, List)
end

---@return findls.Item?
function List:current()
  return self.items[math.min(self.selected, #self.items)]
end

---@param item findls.Item
---@return integer?
function List:index_in_chosen(item)
  for i, other in ipairs(self.chosen) do
    if other.uri == item.uri and other.lnum == item.lnum and other.col == item.col then
      return i
    end
  end
end

function List:toggle_chosen()
  local item = self:current()
  if item and self:index_in_chosen(item) then
    table.remove(self.chosen, self:index_in_chosen(item))
  elseif item then
    table.insert(self.chosen, item)
  end
end

---@param by integer
function List:move(by)
  if #self.items > 0 then
    self.selected = (math.min(self.selected, #self.items) - 1 + by) % #self.items + 1
  end
end

---@param row integer in the window, from 1
---@return boolean was_selected already
function List:select_row(row)
  local before, index = self:current(), self.top + row - 1
  self.selected = self.items[index] and index or self.selected
  return before ~= nil and before == self.items[index]
end

---@param direction 1|-1
function List:turn_page(direction)
  self.selected = math.max(1, math.min(self.selected + direction * vim.api.nvim_win_get_height(self.window), #self.items))
end

---@param message findls.Chunk? shown if there are no items
function List:draw(message)
  local height = math.max(1, vim.api.nvim_win_get_height(self.window)) -- a tiny screen leaves the window no rows
  local selected = math.max(1, math.min(self.selected, #self.items))
  self.top = math.max(math.min(self.top, selected), selected - height + 1)
  local rows = {}
  for _, item in ipairs(vim.list_slice(self.items, self.top, self.top + height - 1)) do
    local before, match, after = float.excerpt(item, 24)
    table.insert(rows, {
      { #self.chosen == 0 and "" or self:index_in_chosen(item) and "+ " or "  ", "FindlsChosen" },
      { project.display(item.uri), "FindlsPath" }, { (":%d: "):format(item.lnum), "FindlsLineNumber" },
      { before }, { match, "FindlsMatch" }, { after },
    })
  end
  float.fill(self.buffer, #rows > 0 and rows or { { message } })
  vim.api.nvim_win_call(self.window, function()
    vim.cmd(#rows > 0 and "setlocal cursorline" or "setlocal nocursorline")
  end)
  vim.api.nvim_win_set_cursor(self.window, { selected - self.top + 1, 0 })
end

return List
