-- :write in a buffer of results.
local apply = require("findls.replace.apply")
local buffers = require("findls.common.buffers")
local intents = require("findls.edit.intent")
local margin = require("findls.edit.margin")
local report = require("findls.ui.report")
local typeahead = require("findls.common.typeahead")
local write_all = require("findls.edit.write_all")

local M = {}

local answers = { y = "deleteRows", n = "keepRows", c = "cancel", q = "cancel", ["\27"] = "cancel", ["\3"] = "cancel" }

---confirm() would not do: it does not ask where there is no UI, and hides its question under :silent.
---@param count integer
---@return "deleteRows"|"keepRows"|"cancel"
local function ask_to_delete(count)
  local question, key = ("Delete %s from the sources? (y)es, (n)o: keep, (c)ancel"):format(report.counted(count, "line")), nil
  while not answers[key] do
    vim.cmd(("redraw | echohl Question | unsilent echo '%s' | echohl None"):format(question))
    key = typeahead.read_key()
  end
  vim.cmd("redraw | unsilent echo")
  return answers[key]
end

---@param lines string[]
---@param test fun(line: string, index: integer): any
---@return integer[] rows from 0
local function rows_where(lines, test)
  local rows = {}
  for i, line in ipairs(lines) do
    rows[#rows + 1] = test(line, i) and i - 1 or nil
  end
  return rows
end

---Finds lines that the server would misread.
---@param lines string[]
---@param origins findls.Origin[]
---@return integer[]? rows from 0, string? problem
local function find_obstacle(lines, origins)
  for _, check in ipairs({
    { function(_, i) return origins[i] == "unknown" or #origins ~= #lines end, "an edit has mixed the lines of several places. Undo it" },
    { function(line) return line:find("\r", 1, true) end, "a line has a CR, which would split it" },
  }) do
    local rows = rows_where(lines, check[1])
    if rows[1] then
      return rows, check[2]
    end
  end
end

---@param results findls.ResultsBuffer
---@param intent findls.Intent
---@return table? answer of findls/writeBack, string? problem, boolean? is_settled the user has said what becomes of deleted rows
local function get_edits(results, intent)
  local buffer, excerpt = results.buffer, results.excerpt
  local lines, origins, version = buffers.lines(buffer), results.tracker:origins(), vim.api.nvim_buf_get_changedtick(buffer)
  local rows, obstacle = find_obstacle(lines, origins)
  if obstacle then
    margin.mark_unwritten(buffer, rows)
    return nil, obstacle
  end
  local answer, problem = excerpt:edits(lines, origins, { automatic = not intent.is_asked or nil })
  local choice = answer and answer.deletedRows > 0 and intent.is_asked and ask_to_delete(answer.deletedRows) or nil
  if choice == "cancel" then
    return nil, "cancelled"
  elseif choice then
    local agreed = answer.deletedRows
    answer, problem = excerpt:edits(lines, origins, { [choice] = true })
    if answer and choice == "deleteRows" and answer.deletedRows > agreed then
      return nil, "the sources changed meanwhile"
    end
  end
  if not vim.api.nvim_buf_is_loaded(buffer) or version ~= vim.api.nvim_buf_get_changedtick(buffer) then
    return nil, "the results changed meanwhile"
  end
  return answer, problem, choice ~= nil
end

---Returns the lines that have not reached their sources, beyond those that the server names.
---@param results findls.ResultsBuffer
---@param skipped string[] URIs
---@return integer[] of_skipped, integer[] on_headings rows from 0
local function left_behind(results, skipped)
  local excerpt, origins, lines = results.excerpt, results.tracker:origins(), buffers.lines(results.buffer)
  local first_texts = skipped[1] and excerpt:source_lines()
  return rows_where(skipped[1] and lines or {}, function(line, i)
    return excerpt.blocks[origins[i]] ~= false and line ~= first_texts[origins[i]] and vim.tbl_contains(skipped, (excerpt:source_near(origins, i)))
  end), rows_where(lines, function(line, i)
    return excerpt.blocks[origins[i]] == false and line:find("[%w\128-\255]") -- commenting leaves only punctuation there
  end)
end

---@param answer table of findls/writeBack
---@return boolean
local function shifts_lines(answer)
  for _, change in ipairs(answer.edit.documentChanges) do
    for _, edit in ipairs(change.edits) do
      if select(2, edit.newText:gsub("\n", "")) ~= edit.range["end"].line - edit.range.start.line then
        return true
      end
    end
  end
  return false
end

---Counts the lines that a write has changed, added or deleted. An edit is for one line, with any that are added beside it.
---@param answer table of findls/writeBack
---@param skipped string[] URIs
---@return integer
local function count_lines(answer, skipped)
  local count = 0
  for i, change in ipairs(answer.edit.documentChanges) do
    for j, edit in ipairs(not vim.tbl_contains(skipped, change.textDocument.uri) and change.edits or {}) do
      local lines = vim.split(edit.newText:gsub("\r?\n", "\n"):gsub("\r", "\f"), "\n", { plain = true }) -- as the server has them
      count = count + math.max(1, #lines - (vim.tbl_contains(lines, answer.files[i].oldTexts[j]) and 1 or 0))
    end
  end
  return count
end

---@param results findls.ResultsBuffer
---@param intent findls.Intent
local function write(results, intent)
  local buffer, had_changes = results.buffer, {}
  local answer, problem, is_settled = get_edits(results, intent)
  if not answer then
    return report.warn("nothing was written: " .. problem)
  end
  for _, info in ipairs(vim.fn.getbufinfo({ bufmodified = 1 })) do
    had_changes[info.bufnr] = true
  end
  local outcome, skipped = apply.all(answer)
  results.excerpt:keep(answer.baseline, skipped)
  local failures = write_all.follow(intent, outcome.changed, had_changes)

  local notices = vim.list_extend(apply.notices(outcome), vim.tbl_filter(function(notice)
    return not results.reported[notice.message]
  end, answer.notices))
  local function note(applies, message)
    notices[#notices + 1] = applies and { kind = "excerpt", message = message } or nil
  end
  local of_skipped, on_headings = left_behind(results, skipped)
  note(on_headings[1], "text on a heading or a gap belongs to no file")
  note(failures and failures[1], "not written:\n" .. table.concat(failures or {}, "\n"))
  note(answer.deletedRows > 0 and not is_settled, report.counted(answer.deletedRows, "line") .. " not deleted: type :write for that")
  local unwritten = vim.list_extend(vim.list_extend(of_skipped, on_headings), answer.unwritten)
  vim.bo[buffer].modified = #unwritten > 0 or #vim.tbl_filter(function(notice)
    return notice.kind == "excerpt"
  end, notices) > 0
  if shifts_lines(answer) then
    results.excerpt:locate_rows()
  end
  margin.mark_unwritten(buffer, vim.fn.uniq(vim.fn.sort(unwritten, "n")))
  local done = ("changed %s in %s"):format(report.counted(count_lines(answer, skipped), "line"), report.counted(#outcome.changed, "buffer"))
  local advice = failures and "" or "; :wall writes " .. (#outcome.changed == 1 and "it" or "them")
  report.outcome(outcome.edits > 0 and done .. advice or "no line was changed", notices)
end

---Carries a buffer's edits to their sources. The buffer stays modified if any edit was left alone.
---@param results findls.ResultsBuffer
function M.write_back(results)
  if not results.excerpt then
    return report.warn("nothing was written, as the results could not be read. Yank what you need, and then :edit!")
  elseif results.is_writing then -- an auto save has come while this one waits
    return
  end
  results.is_writing = true
  local ran, why = pcall(buffers.with_temporary_loads, function()
    intents.during(function(intent)
      write(results, intent)
    end)
  end)
  results.is_writing = false
  assert(ran, why)
end

return M
