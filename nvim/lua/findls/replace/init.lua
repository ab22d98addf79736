-- :FindlsReplace: gets the edits, has them confirmed, and applies them.
local apply = require("findls.replace.apply")
local arguments = require("findls.arguments")
local ask = require("findls.replace.ask")
local buffers = require("findls.common.buffers")
local compat = require("findls.common.compat")
local project = require("findls.common.project")
local report = require("findls.ui.report")
local requests = require("findls.server.requests")
local review = require("findls.replace.review")
local selection = require("findls.arguments.selection")
local server = require("findls.server")
local substitution = require("findls.replace.substitution")
local typeahead = require("findls.common.typeahead")
local undo = require("findls.replace.undo")

local M = {}

local max_listed = 1000

---@param search findls.Search
---@param outcome findls.Outcome
---@param notices findls.Notice[]?
local function report_outcome(search, outcome, notices)
  local done = ("replaced %s in %s, not yet written"):format(report.counted(outcome.edits, "result"), report.counted(#outcome.changed, "buffer"))
  if outcome.edits > 0 and not search.buffer then
    undo.record(search, outcome)
    done = done .. ". See :copen, :FindlsUndo"
  end
  report.outcome(outcome.edits > 0 and done or "nothing was replaced", vim.list_extend(apply.notices(outcome), notices or {}))
end

---@param search findls.Search
---@param result table the answer to findls/replace, changed in place
---@return boolean has_edits
local function check_answer(search, result)
  result.notices = arguments.notices(search, result.notices)
  if result.count == 0 then
    report.outcome("there is nothing to replace", result.notices)
  end
  return result.count > 0
end

---Finishes the replacement before it returns, as :substitute does, so that the command works in :global and before a |.
---@param search findls.Search
---@param request findls.Request
---@param asks boolean
local function replace_now(search, request, asks)
  local result, problem = server.await(request)
  if result and requests.include_lone_cr_files(request, result.files) then
    result, problem = server.await(request)
  end
  if result and check_answer(search, result) then
    report_outcome(search, (asks and ask.run or apply.all)(result), result.notices)
  elseif asks then -- the answers that a macro or mapping has ready must not run as commands
    vim.cmd("redraw")
    compat.fail("findls: " .. report.clipped(problem or "there is nothing to replace"))
  elseif problem then
    report.warn(problem)
  end
end

---@param search findls.Search
---@param edits findls.Request
---@param previews findls.Request
local function list_and_confirm(search, edits, previews)
  typeahead.delay_keys_for(function(finish)
    local cancel
    edits.on_error = function(message)
      finish()
      report.warn(message)
    end
    edits.on_result = function(result)
      if not check_answer(search, result) then
        return finish()
      end
      previews.on_error = edits.on_error
      previews.on_result = function(found)
        finish()
        review.open(result, found, function(kept, asks)
          report_outcome(search, ((asks and ask.run or apply.all)(kept)))
        end)
      end
      cancel = requests.across_files(previews)
    end
    cancel = requests.across_files(edits)
    return function()
      cancel()
    end
  end)
end

---@param search findls.Search
---@param command table what Neovim passes to a command
function M.start(search, command)
  local how, problem = substitution.read(search)
  if not how or command.bang and command.range > 0 then
    return report.warn(problem or "write :[range]FindlsReplace for the buffer, or :FindlsReplace! for the project")
  end
  if not command.bang then
    search.buffer, search.range = vim.api.nvim_get_current_buf(), selection.range(command)
    local version = vim.api.nvim_buf_get_changedtick(search.buffer)
    buffers.refresh(search.buffer)
    if command.range > 0 and version ~= vim.api.nvim_buf_get_changedtick(search.buffer) then
      return report.warn("the file had changed, and is reloaded. Choose the lines again")
    end
  end
  local reference_buffer = search.buffer or project.reference_buffer()
  local params = { replacement = search.replacement, preserveCase = search.preserve_case }
  local edits = arguments.request(search, "findls/replace", params, reference_buffer)
  if how.asks or how.at_once and search.buffer then
    replace_now(search, edits, how.asks)
  else
    list_and_confirm(search, edits, arguments.request(search, "findls/find", { limit = max_listed, previews = true }, reference_buffer))
  end
end

return M
