-- Highlights a query's matches in what some windows show, however long their buffers are.
local search = require("findls.search")
local server = require("findls.server")

---@class findls.Marks
---@field namespace integer
---@field group string
---@field priority integer
---@field cancels fun()[]
---@field buffers table<integer, boolean> those that it has drawn in
local Marks = {}
Marks.__index = Marks

-- More than a screen can show. It matters on a minified line.
local limit = 3000

---@param group string
---@param priority integer
---@return findls.Marks
function Marks.new(group, priority)
  local namespace = vim.api.nvim_create_namespace(group)
  return setmetatable({ namespace = namespace, group = group, priority = priority, cancels = {}, buffers = {} }, Marks)
end

---@param buffer integer
---@param range findls.Range
function Marks:add(buffer, range)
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
function Marks:clear(keep)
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
function Marks:erase(buffer)
  self.buffers[buffer] = nil
  if vim.api.nvim_buf_is_valid(buffer) then
    vim.api.nvim_buf_clear_namespace(buffer, self.namespace, 0, -1)
  end
end

---Returns the runs of lines that a window shows, and a screen more each way, so that scrolling
---finds its matches marked. Long folds are left out: their matches would use up the limit.
---@param window integer
---@return { [1]: integer, [2]: integer }[] runs first and last lines, from 1
local function runs_in(window)
  local height, line, bottom = vim.api.nvim_win_get_height(window), vim.fn.line("w0", window), vim.fn.line("w$", window)
  local runs = { { math.max(1, line - height), bottom + height } }
  vim.api.nvim_win_call(window, function()
    while line <= bottom do
      local fold_end = vim.fn.foldclosedend(line)
      if fold_end - line > height then
        runs[#runs][2] = line
        table.insert(runs, { fold_end + 1, bottom + height })
      end
      line = math.max(line, fold_end) + 1
    end
  end)
  return runs
end

---@param windows integer[]
---@param query findls.Query
---@param within findls.Range? whole lines
function Marks:show(windows, query, within)
  local stale = {}
  for _, window in ipairs(windows) do
    stale[vim.api.nvim_win_get_buf(window)] = true
  end
  self:clear(stale)
  for _, window in ipairs(windows) do
    local buffer = vim.api.nvim_win_get_buf(window)
    local function draw(result)
      if stale[buffer] then
        stale[buffer] = nil
        self:erase(buffer)
      end
      local file = vim.api.nvim_buf_is_loaded(buffer) and result.files[1]
      for _, match in ipairs(file and file.matches or {}) do
        self:add(buffer, match.range)
      end
    end
    for _, run in ipairs(runs_in(window)) do
      local first = math.max(run[1], within and within.start.line + 1 or 1)
      local last = math.min(run[2], within and within["end"].line + 1 or math.huge)
      if first > last then
        draw({ files = {} })
      else
        table.insert(self.cancels, server.request({
          buffer = buffer,
          method = "findls/find",
          params = { query = query, scope = search.scope(buffer, search.lines(first, last)), limit = limit },
          on_result = draw,
          on_error = function()
            draw({ files = {} }) -- the prompt shows the same error
          end,
        }))
      end
    end
  end
end

return Marks
