-- :FindlsReplace: gets the edits, has them confirmed, and applies them.
local apply = require("findls.replace.apply")
local arguments = require("findls.arguments")
local ask = require("findls.replace.ask")
local buffers = require("findls.buffers")
local compat = require("findls.compat")
local keyboard = require("findls.keyboard")
local project = require("findls.project")
local report = require("findls.report")
local search = require("findls.search")
local selection = require("findls.selection")
local server = require("findls.server")
local substitution = require("findls.replace.substitution")
local summary = require("findls.replace.summary")
local undo = require("findls.replace.undo")

local M = {}

local listed = 1000

---@param given findls.Search
---@param outcome findls.Outcome
---@param notices findls.Notice[]?
local function tell(given, outcome, notices)
  local done = ("replaced %s in %s, not yet written"):format(report.counted(outcome.edits, "result"), report.counted(#outcome.changed, "buffer"))
  if outcome.edits > 0 and not given.buffer then
    undo.record(given, outcome)
    done = done .. ". See :copen, :FindlsUndo"
  end
  report.outcome(outcome.edits > 0 and done or "nothing was replaced", vim.list_extend(apply.notices(outcome), notices or {}))
end

---@param given findls.Search
---@param result table the answer to findls/replace, changed in place
---@return boolean has_edits
local function take(given, result)
  result.notices = arguments.notices(given, result.notices)
  if result.count == 0 then
    report.outcome("there is nothing to replace", result.notices)
  end
  return result.count > 0
end

---Is over before it returns, as :substitute is, so that it works in :global and before a |.
---@param given findls.Search
---@param request findls.Request
---@param asks boolean
local function replace_now(given, request, asks)
  local result, problem = server.await(request)
  if result and search.name_odd_files(request, result.files) then
    result, problem = server.await(request)
  end
  if result and take(given, result) then
    tell(given, (asks and ask.run or apply.all)(result), result.notices)
  elseif asks then -- the answers that a macro or mapping has ready must not run as commands
    vim.cmd("redraw")
    compat.fail("findls: " .. report.clipped(problem or "there is nothing to replace"))
  elseif problem then
    report.warn(problem)
  end
end

---@param given findls.Search
---@param edits findls.Request
---@param previews findls.Request
local function list_and_confirm(given, edits, previews)
  keyboard.hold(function(finish)
    local cancel
    edits.on_error = function(message)
      finish()
      report.warn(message)
    end
    edits.on_result = function(result)
      if not take(given, result) then
        return finish()
      end
      previews.on_error = edits.on_error
      previews.on_result = function(found)
        finish()
        summary.open(result, found, function(kept, asks)
          tell(given, ((asks and ask.run or apply.all)(kept)))
        end)
      end
      cancel = search.across_files(previews)
    end
    cancel = search.across_files(edits)
    return function()
      cancel()
    end
  end)
end

---@param given findls.Search
---@param command table what Neovim passes to a command
function M.start(given, command)
  local how, problem = substitution.read(given)
  if not how or command.bang and command.range > 0 then
    return report.warn(problem or "write :[range]FindlsReplace for the buffer, or :FindlsReplace! for the project")
  end
  if not command.bang then
    given.buffer, given.range = vim.api.nvim_get_current_buf(), selection.range(command)
    local version = vim.api.nvim_buf_get_changedtick(given.buffer)
    buffers.refresh(given.buffer)
    if command.range > 0 and version ~= vim.api.nvim_buf_get_changedtick(given.buffer) then
      return report.warn("the file had changed, and is reloaded. Choose the lines again")
    end
  end
  local subject = given.buffer or project.subject()
  local edits = arguments.request(given, "findls/replace", { replacement = given.replacement, preserveCase = given.preserve_case }, subject)
  if how.asks or how.at_once and given.buffer then
    replace_now(given, edits, how.asks)
  else
    list_and_confirm(given, edits, arguments.request(given, "findls/find", { limit = listed, previews = true }, subject))
  end
end

return M
