-- Lights up the word at the cursor in every window, and counts it across the project.
local Marks = require("findls.marks")
local compat = require("findls.compat")
local find = require("findls.find")
local project = require("findls.project")
local quickfix = require("findls.quickfix")
local report = require("findls.report")
local search = require("findls.search")
local server = require("findls.server")

local M = {}

-- Marks come almost at once. A count may read much of the project, so it waits for the cursor to rest.
local mark_delay, count_delay = 40, 200

local marks = Marks.new("FindlsOccurrence", 150)
local timer = compat.uv.new_timer()
local cancel = function() end
local status = ""

---@type findls.Query?
local counted

---@param text string
local function set_status(text)
  if status ~= text then
    status = text
    vim.cmd("redrawstatus")
  end
end

local function ignore() end -- a server that is missing has been reported once

---@param query findls.Query
local function count(query)
  cancel = server.request({
    buffer = vim.api.nvim_get_current_buf(),
    method = "findls/find",
    params = { query = query, countOnly = true },
    on_result = function(result)
      counted = query
      set_status(("%d in %s"):format(result.count, report.counted(#result.files, "file")))
    end,
    on_error = ignore,
  })
end

---@param query findls.Query?
local function show(query)
  if not query then
    counted = nil
    marks:clear()
    return set_status("")
  end
  marks:show(vim.tbl_filter(function(window)
    return project.is_ordinary(vim.api.nvim_win_get_buf(window))
  end, vim.api.nvim_tabpage_list_wins(0)), query)
  if not vim.deep_equal(query, counted) then
    timer:start(count_delay, 0, vim.schedule_wrap(function()
      count(query)
    end))
  end
end

local function locate()
  cancel()
  if project.is_ordinary(vim.api.nvim_get_current_buf()) and vim.fn.mode() == "n" then
    cancel = search.word(vim.api.nvim_get_current_win(), show, ignore)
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
  timer:start(mark_delay, 0, vim.schedule_wrap(locate))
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
  end
end

---@return string
function M.statusline()
  return status
end

---@param use fun(query: findls.Query)
local function with_word(use)
  local done, found = false, nil
  local stop = search.word(vim.api.nvim_get_current_win(), function(query)
    done, found = true, query
  end, function(message)
    done, found = true, message
  end)
  search.wait(function()
    return done
  end, stop)
  if type(found) == "table" then
    use(found)
  elseif done then
    report.warn(found or "the cursor is not on a word")
  end
end

---@param steps integer negative to go backward
function M.jump(steps)
  with_word(function(query)
    if steps < 0 then -- from inside the word, the match before the cursor is the word itself
      local at = search.cursor(0)
      local from = math.max(1, at.character - #query.pattern + 1)
      search.move(0, { line = at.line, character = (vim.api.nvim_get_current_line():find(query.pattern, from, true) or from) - 1 })
    end
    find.jump(query, steps, nil, function(window, found)
      return found and search.move(window, found.range.start)
    end)
  end)
end

function M.list()
  with_word(function(query)
    quickfix.fill(vim.api.nvim_get_current_buf(), query)
  end)
end

return M
