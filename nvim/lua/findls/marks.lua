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

---@param buffer integer
---@param query findls.Query
---@param scope table
---@param on_found fun(matches: { range: findls.Range }[], truncated: boolean)
function Marks:find(buffer, query, scope, on_found)
  table.insert(self.cancels, server.request({
    buffer = buffer,
    method = "findls/find",
    params = { query = query, scope = scope, limit = limit },
    on_result = function(result)
      on_found(result.files[1] and result.files[1].matches or {}, result.truncated)
    end,
    on_error = function()
      on_found({}, false) -- the prompt shows the same error
    end,
  }))
end

---Finds the matches of the user's range that touch some runs of lines. Each search
---goes to the range's end, as a match that the window's edge cut would be another.
---@param buffer integer
---@param query findls.Query
---@param within findls.Range
---@param runs { [1]: integer, [2]: integer }[]
---@param draw fun(matches: { range: findls.Range }[])
function Marks:find_within(buffer, query, within, runs, draw)
  self:find(buffer, query, search.selection(buffer, within), function(from_start, truncated)
    for _, run in ipairs(runs) do
      local function draw_run(matches)
        draw(vim.tbl_filter(function(match)
          return match.range.start.line < run[2] and match.range["end"].line + 1 >= run[1]
        end, matches))
      end
      local starts_inside = run[1] > within.start.line + 1 and run[1] <= within["end"].line
      if truncated and starts_inside and from_start[#from_start].range.start.line < run[2] then
        self:find(buffer, query, search.selection(buffer, search.lines(run[1], within["end"].line)), draw_run)
      else
        draw_run(from_start)
      end
    end
  end)
end

---@param windows integer[]
---@param query findls.Query
---@param within findls.Range? the lines that the user chose
function Marks:show(windows, query, within)
  local stale = {}
  for _, window in ipairs(windows) do
    stale[vim.api.nvim_win_get_buf(window)] = true
  end
  self:clear(stale)
  for _, window in ipairs(windows) do
    local buffer = vim.api.nvim_win_get_buf(window)
    local function draw(matches)
      if stale[buffer] then
        stale[buffer] = nil
        self:erase(buffer)
      end
      for _, match in ipairs(vim.api.nvim_buf_is_loaded(buffer) and matches or {}) do
        self:add(buffer, match.range)
      end
    end
    if within then
      self:find_within(buffer, query, within, runs_in(window), draw)
    else
      for _, run in ipairs(runs_in(window)) do
        self:find(buffer, query, search.scope(buffer, search.lines(run[1], run[2])), draw)
      end
    end
  end
end

return Marks
