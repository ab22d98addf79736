-- Asks at each match of a replacement, as :substitute does with c.
local Highlighter = require("findls.results.highlighter")
local apply = require("findls.replace.apply")
local buffers = require("findls.common.buffers")
local message_window = require("findls.ui.message_window")
local positions = require("findls.common.positions")
local project = require("findls.common.project")
local report = require("findls.ui.report")
local typeahead = require("findls.common.typeahead")

---@class findls.Questions
---@field total integer
---@field asked integer
---@field outcome findls.Outcome
---@field rest? "all"|"none" what becomes of the matches that are left

local M = {}

local current = Highlighter.new("FindlsCurrent", 201)

local answers = { y = "y", n = "n", a = "a", l = "l", q = "q", ["\27"] = "q", ["\3"] = "q" }
local scroll_keys = { ["\5"] = true, ["\25"] = true }

---@param questions findls.Questions
---@param buffer integer
---@param edit findls.Edit
---@return "y"|"n"|"a"|"l"|"q"
local function ask(questions, buffer, edit)
  positions.move(0, edit.range.start)
  current:add(buffer, edit.range)
  local count, keys = ("%d/%d "):format(questions.asked, questions.total), " (y/n/a/q/l)?"
  local rows = message_window.wrap("replace with " .. edit.newText:gsub("\r?\n", "↵"), math.max(1, vim.v.echospace - #count - #keys - 2))
  local key
  while not answers[key] do
    if scroll_keys[key] then
      vim.cmd("normal! " .. key)
    end
    vim.cmd("redraw")
    vim.api.nvim_echo({ { count .. rows[1] .. (rows[2] and "…" or "") .. keys, "Question" } }, false, {})
    key = typeahead.read_key()
  end
  current:clear()
  return answers[key]
end

---@param questions findls.Questions
---@param buffer integer
---@param edits findls.Edit[]
---@return string? objection
local function go_through(questions, buffer, edits)
  local old_end, new_end = { line = 0, character = 0 }, { line = 0, character = 0 }
  local function now(edit)
    local range = { start = apply.moved(edit.range.start, old_end, new_end), ["end"] = apply.moved(edit.range["end"], old_end, new_end) }
    return { range = range, newText = edit.newText }
  end
  local version, is_edited = vim.api.nvim_buf_get_changedtick(buffer), false
  local bytes = buffers.file_bytes(buffer)
  for i, original in ipairs(edits) do
    questions.asked = questions.asked + 1
    local edit = now(original)
    local answer = questions.rest and "a" or ask(questions, buffer, edit)
    if answer ~= "q" and (not vim.api.nvim_buf_is_loaded(buffer) or version ~= vim.api.nvim_buf_get_changedtick(buffer)) then
      return "has changed" -- by a plugin, while the question was open
    end
    if answer ~= "n" and answer ~= "q" then
      if not is_edited and not vim.bo[buffer].modified and bytes ~= buffers.file_bytes(buffer) then
        return "has changed"
      end
      apply.edit(questions.outcome, buffer, answer == "a" and vim.tbl_map(now, vim.list_slice(edits, i)) or { edit }, is_edited)
      version, is_edited = vim.api.nvim_buf_get_changedtick(buffer), true
      old_end, new_end = original.range["end"], apply.end_of(buffer, edit)
    end
    questions.rest = ({ a = "all", l = "none", q = "none" })[answer]
    if questions.rest then
      return nil
    end
  end
end

---@param result table the answer to findls/replace
---@return findls.Outcome
function M.run(result)
  local questions = { total = result.count, asked = 0, outcome = apply.new_outcome() }
  if report.blocked_by_cmdwin() then
    return questions.outcome
  elseif vim.bo.buftype == "quickfix" then
    vim.cmd("wincmd p")
  end
  vim.cmd("normal! m'")
  for i, change in ipairs(result.edit.documentChanges) do
    local uri, asked_before = change.textDocument.uri, questions.asked
    local buffer, objection = project.buffer(uri), apply.check(change, result.files[i])
    if not objection and not questions.rest and buffer ~= vim.api.nvim_get_current_buf() then
      objection = not pcall(vim.cmd, "silent keepjumps hide buffer " .. buffer) and "cannot be shown in this window" or nil
    end
    objection = objection or go_through(questions, buffer, change.edits)
    if objection then
      apply.leave_alone(questions.outcome, uri, objection)
    end
    questions.asked = asked_before + #change.edits
    if questions.rest == "none" then
      break
    end
  end
  return questions.outcome
end

return M
