-- Applies a replacement to buffers, after checking it against their text.
local buffers = require("findls.common.buffers")
local project = require("findls.common.project")
local sha256 = require("findls.common.sha256")

---@alias findls.Edit { range: findls.Range, newText: string }
---@alias findls.EditedFile { encoding: string, oldTexts: string[], sha256: string? }

---@class findls.Changed a buffer that edits were applied to
---@field buffer integer
---@field before string[] the buffer's lines before the edits
---@field ranges findls.Range[] where the new texts are

---@class findls.Outcome
---@field edits integer
---@field changed findls.Changed[]
---@field left_alone string[] each file with its reason

local M = {}

---@param buffer integer
---@param text string
---@return string[]
local function split_lines(buffer, text)
  -- Where line endings are mixed, a CR is text in the buffer.
  return vim.split(text, vim.bo[buffer].fileformat == "unix" and "\n" or "\r?\n")
end

---@param buffer integer
---@param range findls.Range
---@return string?
local function text_in(buffer, range)
  local first, last = range.start, range["end"]
  local lines = vim.api.nvim_buf_get_lines(buffer, first.line, last.line + 1, false)
  if last.line == vim.api.nvim_buf_line_count(buffer) then
    table.insert(lines, "") -- after the final line break
  end
  if #lines ~= last.line - first.line + 1 or #lines[#lines] < last.character or #lines[1] < first.character then
    return nil
  end
  lines[#lines] = lines[#lines]:sub(1, last.character)
  lines[1] = lines[1]:sub(first.character + 1)
  return (table.concat(lines, "\n"):gsub("\r\n", "\n"))
end

---@param text string
---@param encoding string a 'fileencoding'
---@return boolean
local function can_write(text, encoding)
  if encoding == "" or encoding:find("^u[tc]") or not text:find("[\128-\255]") then
    return true
  end
  text = text:gsub("%z", "") -- a Vim string cannot hold a NUL
  return vim.fn.iconv(vim.fn.iconv(text, "utf-8", encoding), encoding, "utf-8") == text
end

---The server reads a closed file's stray byte as U+FFFD, which is longer, so the columns after the byte are not the buffer's.
---@param buffer integer
---@param position findls.Position
---@return boolean
local function follows_stray_byte(buffer, position)
  local before = (vim.api.nvim_buf_get_lines(buffer, position.line, position.line + 1, false)[1] or ""):sub(1, position.character)
  return before:gsub("[\194-\244][\128-\191]+", ""):find("[\128-\255]") ~= nil
end

---Makes sure that a buffer has the very text that the server names, and that writing it changes no more than the edits do.
---@param buffer integer
---@param version integer? nil if the server read the file
---@param file findls.EditedFile
---@return string? objection
local function load_text(buffer, version, file)
  local is_loaded = vim.api.nvim_buf_is_loaded(buffer)
  local is_modified, bytes = is_loaded and vim.bo[buffer].modified, buffers.file_bytes(buffer)
  if version and not is_loaded then
    return "has been closed"
  elseif version and version ~= vim.api.nvim_buf_get_changedtick(buffer) or not version and is_modified then
    return "has changed"
  elseif version and (is_modified or not project.has_file(buffer)) then
    return nil
  elseif not bytes then
    local is_new = version and vim.deep_equal(buffers.lines(buffer), { "" })
    return not is_new and "has been deleted, or cannot be read" or nil
  elseif not version and sha256(bytes) ~= file.sha256 then
    return "has changed"
  end
  local searched = version and buffers.lines(buffer)
  buffers.refresh(buffer) -- even if the text is the same, or a write would ask about the file's new time
  if not buffers.load_exactly(buffer, bytes, not version and file.encoding or nil) then
    return "has bytes that Neovim would not write back"
  elseif searched and not vim.deep_equal(searched, buffers.lines(buffer)) then
    return "has changed"
  end
end

---@param buffer integer
---@param change table
---@param file findls.EditedFile
---@return string? objection
local function prepare(buffer, change, file)
  local version = tonumber(change.textDocument.version)
  local objection = load_text(buffer, version, file)
  if objection or not vim.bo[buffer].modifiable then
    return objection or "is not modifiable"
  end
  -- The server has a form feed for each CR inside a line. Where there are real form feeds too, only an edit's old text tells which is meant.
  local text, encoding = version and table.concat(buffers.lines(buffer), "\n") or "", vim.bo[buffer].fileencoding
  local is_masked = text:find("\r[^\n]") and not text:find("\f", 1, true)
  for i, edit in ipairs(change.edits) do
    local old = text_in(buffer, edit.range)
    if is_masked or old and old:find("\r") and not old:find("\f") and file.oldTexts[i]:find("\f") then
      old, edit.newText = old and old:gsub("\r", "\f"), edit.newText:gsub("\f", "\r")
    end
    if old ~= file.oldTexts[i]:gsub("\r\n", "\n") or not version and follows_stray_byte(buffer, edit.range.start) then
      return "reads differently in Neovim"
    elseif not can_write(edit.newText, encoding) then
      return ("is in %s, which lacks a character of the replacement"):format(encoding)
    end
  end
end

---@param why string the error from loading a buffer
---@return string objection
function M.load_failure(why)
  return why:find("E325") and "has a swap file" or "cannot be loaded: " .. why
end

---Loads the buffer of a change, and returns any reason to leave the buffer alone.
---@param change table
---@param file findls.EditedFile the change's entry in the answer's files
---@return string? objection
function M.check(change, file)
  local ran, objection = pcall(prepare, project.buffer(change.textDocument.uri), change, file)
  return not ran and M.load_failure(objection) or objection
end

---@return findls.Outcome
function M.new_outcome()
  return { edits = 0, changed = {}, left_alone = {} }
end

---@param outcome findls.Outcome
---@param uri string
---@param objection string
function M.leave_alone(outcome, uri, objection)
  table.insert(outcome.left_alone, project.display(uri) .. " " .. objection)
end

---@param outcome findls.Outcome
---@return findls.Notice[]
function M.notices(outcome)
  return { outcome.left_alone[1] and { kind = "excerpt", message = "left alone:\n" .. table.concat(outcome.left_alone, "\n") } }
end

---Returns where an edit's new text ends once it is applied.
---@param buffer integer
---@param edit findls.Edit
---@return findls.Position
function M.end_of(buffer, edit)
  local lines, start = split_lines(buffer, edit.newText), edit.range.start
  return { line = start.line + #lines - 1, character = (#lines == 1 and start.character or 0) + #lines[#lines] }
end

---Returns where a position is now, given where the last edit before it ended and now ends.
---@param position findls.Position
---@param old_end findls.Position
---@param new_end findls.Position
---@return findls.Position
function M.moved(position, old_end, new_end)
  local shift = position.line == old_end.line and new_end.character - old_end.character or 0
  return { line = position.line + new_end.line - old_end.line, character = position.character + shift }
end

---@param outcome findls.Outcome
---@param buffer integer
---@param edits findls.Edit[] that have been checked
---@param goes_on boolean? the edits follow the last ones, in the same buffer and undo step
function M.edit(outcome, buffer, edits, goes_on)
  buffers.run(buffer, goes_on and "undojoin" or "let &g:undolevels = &g:undolevels") -- setting 'undolevels' starts a new undo step
  if not goes_on then
    table.insert(outcome.changed, { buffer = buffer, before = buffers.lines(buffer), ranges = {} })
    buffers.keep_final_line(buffer, not vim.bo[buffer].endofline and buffers.file_bytes(buffer) or "")
  end
  outcome.edits = outcome.edits + #edits
  local old_end, new_end = { line = 0, character = 0 }, { line = 0, character = 0 }
  for _, edit in ipairs(edits) do
    local start = M.moved(edit.range.start, old_end, new_end)
    old_end, new_end = edit.range["end"], M.end_of(buffer, { range = { start = start }, newText = edit.newText })
    table.insert(outcome.changed[#outcome.changed].ranges, { start = start, ["end"] = new_end })
  end
  -- The final line break is no text in a buffer. With a spare line after it, the break can be edited.
  local count = vim.api.nvim_buf_line_count(buffer)
  local spare = edits[#edits].range["end"].line == count
  if spare then
    vim.api.nvim_buf_set_lines(buffer, count, count, true, { "" })
  end
  for i = #edits, 1, -1 do
    local first, last = edits[i].range.start, edits[i].range["end"]
    vim.api.nvim_buf_set_text(buffer, first.line, first.character, last.line, last.character, split_lines(buffer, edits[i].newText))
  end
  if spare and vim.api.nvim_buf_get_lines(buffer, -2, -1, true)[1] == "" then
    vim.api.nvim_buf_set_lines(buffer, -2, -1, true, {})
    local last = vim.api.nvim_buf_get_lines(buffer, -2, -1, true)[1]
    if not vim.bo[buffer].endofline and not vim.bo[buffer].fixendofline and last:find("\r$") then
      vim.api.nvim_buf_set_lines(buffer, -2, -1, true, { last:sub(1, -2) }) -- or the file would end in half a CRLF
    end
  end
  vim.bo[buffer].buflisted = true
end

---@param result table the answer to findls/replace or findls/writeBack
---@return findls.Outcome outcome, string[] skipped the URIs that were left alone
function M.all(result)
  local outcome, skipped = M.new_outcome(), {}
  for i, change in ipairs(result.edit.documentChanges) do
    local objection = M.check(change, result.files[i])
    if objection then
      M.leave_alone(outcome, change.textDocument.uri, objection)
      table.insert(skipped, change.textDocument.uri)
    else
      M.edit(outcome, project.buffer(change.textDocument.uri), change.edits)
    end
  end
  return outcome, skipped
end

return M
