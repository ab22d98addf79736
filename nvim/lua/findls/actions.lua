-- What each command does with its range and its arguments.
local arguments = require("findls.arguments")
local edit = require("findls.edit")
local find = require("findls.find")
local live = require("findls.live")
local occurrences = require("findls.find.occurrences")
local pins = require("findls.find.pins")
local project = require("findls.common.project")
local quickfix = require("findls.results.quickfix")
local replace = require("findls.replace")
local replace_preview = require("findls.replace.preview")
local replace_undo = require("findls.replace.undo")
local report = require("findls.ui.report")
local selection = require("findls.arguments.selection")
local server = require("findls.server")

local M = {}

---With a pattern, a command's range is where to search. With none, the range's text is the pattern.
---@param search findls.Search
---@param command table what Neovim passes to a command
---@return findls.Search
local function with_range(search, command)
  if command.range > 0 and search.query.pattern == "" then
    search.query.pattern, search.query.regex = selection.text(command.line1, command.line2), nil
  elseif command.range > 0 then
    search.buffer, search.range = vim.api.nvim_get_current_buf(), selection.range(command)
  end
  return search
end

---@type table<string, fun(search: findls.Search, command: table)>
local actions = {
  FindlsFind = function(search, command)
    search.range = selection.range(command)
    find.open(search)
  end,
  FindlsLive = function(search, command)
    live.open(with_range(search, command))
  end,
  FindlsGrep = function(search, command)
    if with_range(search, command).query.pattern == "" then
      return report.warn("give a pattern. Put -- before one that looks like a flag")
    end
    quickfix.fill(search)
  end,
  FindlsEdit = function(search, command)
    if with_range(search, command).query.pattern == "" then
      return edit.open_locations(quickfix.locations(), "quickfix", search, command.mods)
    end
    edit.open(search, command.mods, project.reference_buffer())
  end,
  FindlsReplace = replace.start,
  FindlsUndo = replace_undo.run,
  FindlsPin = function(search, command)
    if command.bang then
      return pins.clear()
    elseif command.range > 0 and search.query.pattern ~= "" then
      return report.warn("a pin is lit everywhere: give a pattern or a selection, not both")
    elseif with_range(search, command).query.pattern == "" then
      return occurrences.with_word(pins.toggle)
    end
    pins.toggle(arguments.query(search), search.notices)
  end,
  FindlsResume = live.resume,
  FindlsOccurrences = occurrences.list,
  FindlsRestart = function()
    server.stop_all()
    local failure = server.ensure(project.root(vim.api.nvim_get_current_buf())).failure
    if failure then
      report.warn(failure)
    end
  end,
}

---@param name string
---@param command table
function M.run(name, command)
  if replace_preview.intercept(command) then
    return
  end
  local search, problem = arguments.parse(command.args, name, command.bang)
  if not search then
    return report.warn(problem)
  end
  actions[name](search, command)
end

function M.find_selection()
  local text = selection.text(vim.fn.line("'<"), vim.fn.line("'>"))
  vim.fn.setpos(".", vim.fn.getpos("'<")) -- so that the selection is the first match
  find.open(arguments.of_query(text))
end

return M
