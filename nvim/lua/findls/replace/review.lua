-- The window that lists a replacement's changes, and asks whether to make them.
local compat = require("findls.common.compat")
local float = require("findls.ui.float")
local message_window = require("findls.ui.message_window")
local project = require("findls.common.project")
local report = require("findls.ui.report")
local stream = require("findls.results.stream")

---@alias findls.Review.Row { chunks: findls.Chunk[], edits: findls.Edit[]? } dropping the row drops its edits

---@class findls.Review
---@field result table the answer to findls/replace
---@field items table<string, findls.Item[]> the first of the same matches, by URI
---@field dropped table<findls.Edit, boolean>
---@field drops { edits: findls.Edit[], line: integer }[] in order, to be taken back
---@field rows findls.Review.Row[]

local M = {}

---Returns the answer without the dropped edits.
---@param review findls.Review
---@return table
local function kept(review)
  local result = { edit = { documentChanges = {} }, files = {}, count = 0 }
  for i, change in ipairs(review.result.edit.documentChanges) do
    local file, edits, old_texts = review.result.files[i], {}, {}
    for j, edit in ipairs(change.edits) do
      if not review.dropped[edit] then
        table.insert(edits, edit)
        table.insert(old_texts, file.oldTexts[j])
      end
    end
    if #edits > 0 then
      table.insert(result.edit.documentChanges, { textDocument = change.textDocument, edits = edits })
      table.insert(result.files, vim.tbl_extend("force", file, { oldTexts = old_texts }))
      result.count = result.count + #edits
    end
  end
  return result
end

---@param review findls.Review
---@param change table
---@param old_texts string[]
---@return findls.Review.Row[] rows none if all its edits are dropped
local function describe_file(review, change, old_texts)
  local items, edits, rows = review.items[change.textDocument.uri] or {}, {}, {}
  for i, edit in ipairs(change.edits) do
    edits[#edits + 1] = not review.dropped[edit] and edit or nil
    if items[i] and not review.dropped[edit] then
      local before, _, after = float.excerpt(items[i], 40)
      local old, new = old_texts[i]:gsub("\r?\n", "↵"), edit.newText:gsub("\r?\n", "↵")
      local number = { ("%5d "):format(edit.range.start.line + 1), "FindlsLineNumber" }
      table.insert(rows, { chunks = { number, { before }, { old, "FindlsOld" }, { new, "FindlsNew" }, { after } }, edits = { edit } })
    end
  end
  local unlisted = #edits > #rows and { (" with %s not listed"):format(report.counted(#edits - #rows, "result")), "FindlsNotice" } or nil
  local heading = { chunks = { { project.display(change.textDocument.uri), "FindlsPath" }, unlisted }, edits = edits }
  return #edits > 0 and vim.list_extend({ { chunks = {} }, heading }, rows) or {}
end

---@param review findls.Review
---@param width integer
---@return findls.Review.Row[]
local function describe(review, width)
  local result, left = review.result, kept(review)
  local question = ("Replace %s in %s? "):format(report.counted(left.count, "result"), report.counted(#left.files, "file"))
  local dropped = left.count < result.count and ("%d dropped"):format(result.count - left.count) or ""
  local rows = { { chunks = { { question, "FindlsCount" }, { dropped, "FindlsNotice" } } } }
  for _, row in ipairs(message_window.wrap("y applies, c asks at each, dd drops, u restores, q cancels", width)) do
    table.insert(rows, { chunks = { { row, "FindlsLineNumber" } } })
  end
  local hints, others = report.split_notices(result.notices)
  for _, chunks in ipairs(message_window.rows(vim.list_extend(hints, others), width)) do
    table.insert(rows, { chunks = chunks })
  end
  for i, change in ipairs(result.edit.documentChanges) do
    vim.list_extend(rows, describe_file(review, change, result.files[i].oldTexts))
  end
  return rows
end

---@param review findls.Review
---@param first integer a row, from 1
---@param last integer
local function drop(review, first, last)
  local edits = {}
  for _, row in ipairs(vim.list_slice(review.rows, first, last)) do
    vim.list_extend(edits, row.edits or {})
  end
  for _, edit in ipairs(edits) do
    review.dropped[edit] = true
  end
  review.drops[#review.drops + 1] = #edits > 0 and { edits = edits, line = first } or nil
end

---@param review findls.Review
---@return integer? line where the last drop was
local function restore(review)
  local last = table.remove(review.drops) or { edits = {} }
  for _, edit in ipairs(last.edits) do
    review.dropped[edit] = nil
  end
  return last.line
end

---@param result table the answer to findls/replace
---@param found table the first of the same matches, with previews
---@param on_accept fun(kept: table, asks: boolean)
function M.open(result, found, on_accept)
  if report.blocked_by_cmdwin() then
    return
  end
  vim.cmd("stopinsert") -- a script may have started the replacement while the user types
  local review, place = { result = result, items = {}, dropped = {}, drops = {} }, float.large()
  for _, file in ipairs(found.files) do
    review.items[file.uri] = vim.list_extend(review.items[file.uri] or {}, stream.items_of({ file }))
  end
  place.height = math.min(place.height, #describe(review, place.width))
  local buffer, window = float.open(place, true)
  local function draw(line)
    review.rows = describe(review, place.width)
    vim.bo[buffer].modifiable = true
    float.fill(buffer, vim.tbl_map(function(row) return row.chunks end, review.rows))
    vim.bo[buffer].modifiable = false
    vim.fn.cursor(line or 0, 1)
  end
  draw(1)
  for line, row in ipairs(vim.list_slice(review.rows, 1, place.height - 1)) do
    if row.edits then -- the first file's name. Its first match is the next row
      vim.fn.cursor(line + 1, 1)
      break
    end
  end
  vim.cmd("clearjumps") -- CTRL-O would show a file in this window
  compat.on(buffer, "BufLeave", vim.schedule_wrap(function()
    float.close(window)
  end))
  local answers = { y = "all", ["<CR>"] = "all", c = "ask", q = false, n = false, ["<Esc>"] = false, ["<C-c>"] = false }
  for key, answer in pairs(answers) do
    compat.map(buffer, "n", key, function()
      float.close(window)
      if answer then
        on_accept(kept(review), answer == "ask")
      end
    end)
  end
  compat.map(buffer, "n", "dd", function()
    drop(review, vim.fn.line("."), vim.fn.line(".") + vim.v.count1 - 1)
    draw(vim.fn.line("."))
  end)
  compat.map(buffer, "x", "d", function()
    vim.cmd("normal! \27")
    drop(review, vim.fn.line("'<"), vim.fn.line("'>"))
    draw(vim.fn.line("'<"))
  end)
  compat.map(buffer, "n", "u", function()
    draw(restore(review))
  end)
end

return M
