-- Lights up the word at the cursor in every window, and counts it across the project.
local Highlighter = require("findls.results.highlighter")
local arguments = require("findls.arguments")
local compat = require("findls.common.compat")
local motion = require("findls.find.motion")
local positions = require("findls.common.positions")
local project = require("findls.common.project")
local quickfix = require("findls.results.quickfix")
local report = require("findls.ui.report")
local requests = require("findls.server.requests")
local server = require("findls.server")

local M = {}

-- In milliseconds. Highlights come almost at once. A count may read much of the project, so it waits for the cursor to rest.
local highlight_delay, count_delay = 40, 200

local highlighter = Highlighter.new("FindlsOccurrence", 150)
local timer = compat.uv.new_timer()
local cancel = function() end
local status = ""

---@type { [1]: findls.Query, [2]: string }? the word and the project that the status is for
local counted

---@param text string
local function set_status(text)
  if status ~= text then
    status = text
    vim.cmd("redrawstatus")
  end
end

local function ignore() end -- a command will say what is wrong

---@param query findls.Query
local function count(query)
  local root = project.root(vim.api.nvim_get_current_buf())
  cancel = server.request({
    root = root,
    is_background = true,
    method = "findls/find",
    params = { query = query, totalsOnly = true },
    on_result = function(result)
      local is_whole = server.ensure(root).has_folder
      counted = is_whole and { query, root } or nil
      set_status(("%d in %s"):format(result.count, report.counted(result.fileCount, is_whole and "file" or "buffer")))
    end,
    on_error = ignore,
  })
end

---@param query findls.Query?
local function show(query)
  if not query then
    counted = nil
    highlighter:clear()
    return set_status("")
  end
  highlighter:show(vim.tbl_filter(function(window)
    return project.is_ordinary(vim.api.nvim_win_get_buf(window))
  end, vim.api.nvim_tabpage_list_wins(0)), { query = query })
  if not vim.deep_equal({ query, project.root(vim.api.nvim_get_current_buf()) }, counted) then
    timer:start(count_delay, 0, vim.schedule_wrap(function()
      count(query)
    end))
  end
end

---@param answer { word: string }?
---@return findls.Query?
local function query_of(answer)
  return answer and { pattern = answer.word, wholeWord = true, case = "sensitive" }
end

local function locate()
  cancel()
  if project.is_ordinary(vim.api.nvim_get_current_buf()) and vim.fn.mode() == "n" then
    cancel = server.ask(requests.word(), function(answer)
      show(query_of(answer))
    end)
  else
    show(nil)
  end
end

---@param event { event: string }
local function schedule(event)
  if event.event == "TextChanged" or event.event == "User" then
    counted = nil
  end
  cancel()
  timer:start(highlight_delay, 0, vim.schedule_wrap(locate))
end

---@param on boolean
function M.enable(on)
  local group = vim.api.nvim_create_augroup("findls.occurrences", {})
  timer:stop()
  cancel()
  show(nil)
  if on then
    vim.api.nvim_create_autocmd({ "CursorMoved", "WinScrolled", "BufEnter", "TextChanged", "ModeChanged" }, { group = group, callback = schedule })
    vim.api.nvim_create_autocmd("User", { pattern = "FindlsChanged", group = group, callback = schedule })
    locate()
  end
end

---@return string
function M.statusline()
  return status
end

---@param use fun(query: findls.Query)
function M.with_word(use)
  local answer, problem = server.await(requests.word())
  if not answer then
    return report.warn(problem or "the cursor is not on a word")
  end
  use(query_of(answer))
end

---@param steps integer negative to go backward
function M.jump(steps)
  M.with_word(function(query)
    if steps < 0 then -- from inside the word, the match before the cursor is the word itself
      local at = positions.cursor(0)
      local from = math.max(1, at.character - #query.pattern + 1)
      positions.move(0, { line = at.line, character = (vim.api.nvim_get_current_line():find(query.pattern, from, true) or from) - 1 })
    end
    local found, problem = motion.find(query, steps)
    if problem then
      return report.warn(problem)
    end
    motion.go(found)
  end)
end

function M.list()
  M.with_word(function(query)
    quickfix.fill(arguments.of_query(query))
  end)
end

return M
