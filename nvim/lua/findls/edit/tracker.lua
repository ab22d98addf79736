-- Follows which line of a buffer of results is which line of its excerpt, through edits, undo and redo.
--
-- Extmarks would not do: replacing lines moves them all to one place. So on_bytes tells which lines outlive
-- an edit, findls.edit.align matches those that were replaced, and each state of the undo tree keeps its origins.
local align = require("findls.edit.align")
local buffers = require("findls.common.buffers")
local compat = require("findls.common.compat")

---@alias findls.Origin integer|"new"|"unknown" a line of the excerpt, from 1, or why the buffer's line is not one

---@class findls.Tracker
---@field buffer integer
---@field blocks findls.Blocks
---@field settled findls.Lines the buffer before the pending edits
---@field texts string[] the buffer's lines after the pending edits
---@field survivors? (integer|false)[] while edits are pending, each line's index in settled, or false if the edits made the line
---@field change_number integer the undo step that the pending edits belong to
---@field is_undone? boolean an undo or redo has left settled.origins behind
---@field history table<integer, table[]> the packed origins, by undo step
local Tracker = {}
Tracker.__index = Tracker

---Packs origins as runs, since a long excerpt would take much memory for each undo step.
---@param origins findls.Origin[]
---@return { first: findls.Origin, count: integer }[]
local function packed(origins)
  local runs, run = {}, nil
  for _, origin in ipairs(origins) do
    if run and origin == (type(run.first) == "number" and run.first + run.count or run.first) then
      run.count = run.count + 1
    else
      run = { first = origin, count = 1 }
      table.insert(runs, run)
    end
  end
  return runs
end

---Replaces some items of a list, in place.
---@param list any[]
---@param first integer from 0
---@param count integer
---@param items any[]
local function splice(list, first, count, items)
  local length = #list
  local shift = #items - math.min(count, length - first)
  if shift > 0 then
    for i = length + 1, length + shift do -- in order, so that the list stays an array
      list[i] = false
    end
    for i = length, first + count + 1, -1 do
      list[i + shift] = list[i]
    end
  elseif shift < 0 then
    for i = first + #items + 1, length do
      list[i] = list[i - shift]
    end
  end
  for i, item in ipairs(items) do
    list[first + i] = item
  end
end

---@param count integer
---@param item any
---@return any[]
local function repeated(count, item)
  local list = {}
  for i = 1, count do
    list[i] = item
  end
  return list
end

---Works out the origins after the pending edits. The work is put off, as a filter adds its lines before it deletes the old ones.
function Tracker:settle()
  local old, survivors, texts = self.settled, self.survivors, self.texts
  if not survivors then
    return
  elseif #survivors ~= #texts then -- the events disagree, as they do in an emptied buffer
    survivors = repeated(#texts, false)
  end
  local origins, next_old = {}, 1
  for i = 1, #texts + 1 do
    local index = i > #texts and #old.texts + 1 or survivors[i]
    if index then
      local count = i - 1 - #origins
      if count > 0 then
        local gone = { texts = vim.list_slice(old.texts, next_old, index - 1), origins = vim.list_slice(old.origins, next_old, index - 1) }
        local is_emptied = #texts == 1 and texts[1] == ""
        local aligned = is_emptied and { "new" } or align.origins(gone, vim.list_slice(texts, i - count, i - 1), self.blocks)
        vim.list_extend(origins, aligned or repeated(count, "unknown"))
      end
      origins[i], next_old = old.origins[index], index + 1
    end
  end
  self.settled, self.survivors = { texts = vim.list_slice(texts), origins = origins }, nil
  self.history[self.change_number] = packed(origins)
end

---Takes the origins of the undo step that the buffer has gone to.
---@param change_number integer
function Tracker:restore(change_number)
  local origins = {}
  for _, run in ipairs(self.history[change_number] or {}) do
    for i = 0, run.count - 1 do
      origins[#origins + 1] = type(run.first) == "number" and run.first + i or run.first
    end
  end
  self.settled = { texts = vim.list_slice(self.texts), origins = #origins == #self.texts and origins or repeated(#self.texts, "unknown") }
  self.is_undone = false
end

---Prepares for an event about the buffer's text.
---@return boolean is_edit false for an undo or a redo
function Tracker:begin()
  local tree = compat.undotree(self.buffer)
  if tree.synced == 1 or tree.seq_cur ~= self.change_number then
    self:settle()
  end
  if tree.synced == 1 then -- an edit leaves its undo step open
    self.is_undone = true
    return false
  elseif self.is_undone then
    self:restore(#tree.entries > 1 and tree.entries[#tree.entries - 1].seq or 0)
  end
  self.change_number = tree.seq_cur
  if not self.survivors then
    self.survivors = {}
    for i = 1, #self.texts do
      self.survivors[i] = i
    end
  end
  return true
end

---@param buffer integer that has just been filled, with no undo history
---@param blocks findls.Blocks
---@return findls.Tracker
function Tracker.new(buffer, blocks)
  local texts, origins = buffers.lines(buffer), { "new" }
  for i = 1, #blocks do
    origins[i] = i
  end
  local start = buffers.change_number(buffer)
  local self = setmetatable({
    buffer = buffer, blocks = blocks, texts = texts, settled = { texts = vim.list_slice(texts), origins = origins },
    change_number = start, history = { [0] = packed(origins), [start] = packed(origins) },
  }, Tracker)
  vim.bo[buffer].undolevels = 1000000 -- if Neovim forgot the oldest steps, step 0 would be another text
  vim.api.nvim_buf_attach(buffer, false, {
    on_lines = function(_, _, _, first, old_last, new_last)
      if self:begin() then
        splice(self.texts, first, old_last - first, vim.api.nvim_buf_get_lines(buffer, first, new_last, false))
        self.texts[1] = self.texts[1] or ""
      end
    end,
    on_bytes = function(_, _, _, row, column, _, old_rows, old_end, _, new_rows)
      if self:begin() and old_rows + new_rows > 0 then
        -- Of the lines that an edit joins or splits, the first lives on, unless nothing of its start is left.
        local keeps_last = column == 0 and (old_rows > 0 or old_end == 0)
        splice(self.survivors, math.min(keeps_last and row or row + 1, #self.survivors), old_rows, repeated(new_rows, false))
        self.survivors[1] = self.survivors[1] or false
      end
    end,
    on_changedtick = function() -- ends each step of an undo or redo
      self.texts = self.is_undone and buffers.lines(buffer) or self.texts
    end,
  })
  return self
end

---@return findls.Origin[] origins one for each line of the buffer
function Tracker:origins()
  self:settle()
  local change_number = self.is_undone and compat.undotree(self.buffer).seq_cur
  if self.history[change_number] then -- a command's preview has a step of its own, with no events
    self:restore(change_number)
  end
  return self.settled.origins
end

return Tracker
