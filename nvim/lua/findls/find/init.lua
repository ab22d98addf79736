-- :FindlsFind: the prompt that finds in one buffer.
local Highlighter = require("findls.results.highlighter")
local Prompt = require("findls.ui.prompt")
local arguments = require("findls.arguments")
local compat = require("findls.common.compat")
local last_search = require("findls.find.last_search")
local motion = require("findls.find.motion")
local positions = require("findls.common.positions")
local report = require("findls.ui.report")
local requests = require("findls.server.requests")
local server = require("findls.server")

---@class findls.Finder
---@field search findls.Search
---@field window integer
---@field buffer integer
---@field view table the window's view before the prompt opened
---@field from findls.Position where the search starts
---@field prompt findls.Prompt
---@field cancel fun()
---@field cancel_hints fun()
---@field restore_highlights fun()
---@field found? findls.Found
---@field problem? string
---@field busy? boolean
---@field unfolded? boolean
local Finder = {}
Finder.__index = Finder

local matches, current = Highlighter.new("FindlsMatch", 200), Highlighter.new("FindlsCurrent", 201)

---Another plugin may close the window, or put another buffer in it.
---@return boolean
function Finder:is_shown()
  return vim.api.nvim_win_is_valid(self.window) and vim.api.nvim_win_get_buf(self.window) == self.buffer
end

function Finder:restore()
  self.cancel()
  self.cancel_hints()
  matches:clear()
  current:clear()
  if self:is_shown() then
    vim.api.nvim_win_call(self.window, function()
      if self.unfolded then
        vim.cmd("setlocal foldenable")
      end
      vim.fn.winrestview(self.view)
    end)
  end
end

function Finder:abandon()
  self:restore()
  self.restore_highlights()
end

function Finder:show_match()
  current:clear()
  vim.api.nvim_win_call(self.window, function()
    if not self.found then
      return vim.fn.winrestview(self.view)
    end
    -- Folds are only turned off for a match on the way, so that they come back as they were.
    if vim.fn.foldclosed(self.found.range.start.line + 1) ~= -1 then
      self.unfolded = true
      vim.cmd("setlocal nofoldenable")
    end
  end)
  if self.found then
    positions.move(self.window, self.found.range.start)
    current:add(self.buffer, self.found.range)
  end
  matches:show({ self.window }, { query = arguments.query(self.search), scope = requests.within(self.search.range) })
end

---@param position findls.Position
---@param backward boolean? nil for a new pattern
function Finder:ask(position, backward)
  local function settle(found, problem)
    if not self:is_shown() then
      return self.prompt:close(self.prompt.on_cancel)
    end
    self.found, self.problem, self.busy = found, problem, false
    if found and backward ~= nil then
      self.from = found.range.start
    end
    self.prompt:show(problem or motion.ordinal(found), problem and "FindlsError")
    self:show_match()
  end
  self.cancel()
  self.busy = true
  local step = { query = arguments.query(self.search), position = position, backward = backward, range = self.search.range }
  self.cancel = server.ask(requests.next(self.buffer, step), settle)
end

---@param on_notices fun(notices: findls.Notice[])
function Finder:get_notices(on_notices)
  self.cancel_hints()
  self.cancel_hints = requests.notices(self.buffer, arguments.query(self.search), self.search.range, function(notices)
    on_notices(arguments.notices(self.search, notices))
  end)
end

function Finder:search_anew()
  self:ask(self.from)
  self:get_notices(function(notices)
    local hints, others = report.split_notices(notices)
    self.prompt:show_hints(vim.list_extend(hints, others))
  end)
end

---@param backward boolean
function Finder:step(backward)
  if self.found and self:is_shown() then
    local start = self.found.range.start
    self:ask(backward and start or positions.just_after(self.buffer, start), backward)
  end
end

function Finder:accept()
  self.prompt:close(function()
    self:abandon()
    if not self:is_shown() or self.search.query.pattern == "" then
      return
    elseif self.problem then
      report.warn(self.problem)
    else
      last_search.set(arguments.query(self.search), self.search.range, self.found)
    end
    if not self.found then
      self:get_notices(function(notices) -- Enter may have come before the user could read the notices
        report.outcome(nil, notices)
      end)
    end
    local missing = report.clipped("not found: " .. self.search.query.pattern)
    if not self.found and vim.fn.reg_executing() ~= "" then -- the rest of the macro is meant for a match
      compat.fail("findls: " .. missing)
    elseif not self.found and not self.problem then
      report.warn(missing)
    end
  end)
end

---@return findls.Place
local function place()
  local width = math.min(vim.o.columns - 2, 76)
  return { row = vim.o.lines - vim.o.cmdheight - 3, col = vim.o.columns - width - 2, width = width, height = 1 }
end

local M = {}

---@param search findls.Search
function M.open(search)
  if report.blocked_by_cmdwin() then
    return
  end
  local function nothing() end
  local self = setmetatable({
    search = search, window = vim.api.nvim_get_current_win(), buffer = vim.api.nvim_get_current_buf(), view = vim.fn.winsaveview(),
    from = positions.cursor(0), cancel = nothing, cancel_hints = nothing, restore_highlights = last_search.hide_highlights(),
  }, Finder)
  self.prompt = Prompt.open({
    place = place,
    query = search.query,
    is_settled = function() return not self.busy end,
    on_change = function()
      search.notices = {} -- the notices were about what the command was given
      self:search_anew()
    end,
    on_cancel = function() self:abandon() end,
    keys = {
      { keys = { "<CR>" }, help = "Go to the match; n and N go on", waits = true, action = function() self:accept() end },
      { keys = { "<C-n>", "<Down>", "<C-g>" }, help = "Next match", waits = true, action = function() self:step(false) end },
      { keys = { "<C-p>", "<Up>", "<C-t>" }, help = "Previous match", waits = true, action = function() self:step(true) end },
    },
  })
  self:search_anew()
end

return M
