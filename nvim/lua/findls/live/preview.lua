-- Shows a match of the picker among the lines around it.
local compat = require("findls.common.compat")
local float = require("findls.ui.float")
local project = require("findls.common.project")

---@class findls.Preview
---@field buffer integer
---@field window integer
---@field item? findls.Item
---@field is_readable boolean whether the lines around the item can be read
---@field top integer the first line on screen
local Preview = {}
Preview.__index = Preview

-- Reading more than this would make the picker stutter.
local max_bytes = 2 * 1024 * 1024

---@param place findls.Place
---@return findls.Preview
function Preview.open(place)
  local buffer, window = float.open(place, false)
  return setmetatable({ buffer = buffer, window = window }, Preview)
end

---@param item findls.Item
---@param first integer from 1
---@param last integer
---@return string[]
local function read_lines(item, first, last)
  if item.bufnr then
    return vim.api.nvim_buf_is_loaded(item.bufnr) and vim.api.nvim_buf_get_lines(item.bufnr, first - 1, last, false) or {}
  end
  local stat = compat.uv.fs_stat(item.filename)
  if not stat or stat.size > max_bytes or vim.fn.filereadable(item.filename) == 0 then
    return {}
  end
  return vim.list_slice(vim.fn.readfile(item.filename, "", last), first, last)
end

---@param item findls.Item
---@param width integer
---@return findls.Chunk[]
local function chunks_of_match(item, width)
  local before = item.text:sub(1, item.text_col - 1)
  if #before > width - 30 then
    before = float.excerpt(item, 30)
  end
  return { { before }, { item.text:sub(item.text_col, item.text_end_col - 1), "FindlsCurrent" }, { item.text:sub(item.text_end_col) } }
end

---@param top integer the first line to show; past the end of the text, nothing changes
function Preview:draw_from(top)
  local item, bottom = self.item, top + vim.api.nvim_win_get_height(self.window) - 1
  local lines = self.is_readable and read_lines(item, top, bottom) or top == item.lnum and { "" } or {}
  if #lines == 0 then
    return
  end
  local rows = {}
  for i, line in ipairs(lines) do
    local number = top + i - 1
    local text = number == item.lnum and chunks_of_match(item, vim.api.nvim_win_get_width(self.window)) or { { line:sub(1, 500) } }
    rows[i] = vim.list_extend({ { ("%5d "):format(number), number == item.lnum and "FindlsPath" or "FindlsLineNumber" } }, text)
  end
  self.top = top
  float.fill(self.buffer, rows)
end

---@param item findls.Item?
function Preview:show(item)
  self.item = item
  if not item then
    return float.fill(self.buffer, {})
  end
  -- In a file that is too large, or in another encoding, there is only the server's line to show.
  local offset = item.col - item.text_col
  self.is_readable = (read_lines(item, item.lnum, item.lnum)[1] or ""):sub(offset + 1, offset + #item.text) == item.text
  local centred = math.max(1, item.lnum - math.floor(vim.api.nvim_win_get_height(self.window) / 2))
  self:draw_from(self.is_readable and centred or item.lnum)

  local syntax = compat.filetype_of(self.buffer, project.display(item.uri))
  if vim.bo[self.buffer].syntax ~= syntax then
    vim.bo[self.buffer].syntax = syntax
  end
end

---@param direction 1|-1 by half its height
function Preview:scroll(direction)
  if self.item and vim.api.nvim_win_is_valid(self.window) then
    self:draw_from(math.max(1, self.top + direction * math.ceil(vim.api.nvim_win_get_height(self.window) / 2)))
  end
end

return Preview
