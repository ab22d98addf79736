-- Applies a replacement to buffers, after checking it against their text.
local project = require("findls.project")
local uv = require("findls.compat").uv

local M = {}

-- The encodings that Neovim knows by another name.
local vim_names = { ["shift_jis"] = "sjis", ["utf-16be"] = "utf-16", ["utf-32le"] = "ucs-4le", ["utf-32be"] = "ucs-4" }

---Loads a closed file as the server read it, so that it is written back the same way.
---@param buffer integer
---@param encoding string
local function load(buffer, encoding)
  vim.fn.bufload(buffer)
  local name = vim_names[encoding] or encoding:gsub("^windows%-", "cp"):gsub("^ibm", "cp")
  if vim.bo[buffer].fileencoding ~= name and not vim.bo[buffer].bomb then
    vim.api.nvim_buf_call(buffer, function()
      vim.cmd(("silent edit ++enc=%s ++bad=keep"):format(name))
    end)
  end
end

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
  text = text:gsub("%z", "") -- a Vim string cannot hold one
  return vim.fn.iconv(vim.fn.iconv(text, "utf-8", encoding), encoding, "utf-8") == text
end

---@param uri string of a file
---@return table
local function stamp(uri)
  local stat = uv.fs_stat(vim.uri_to_fname(uri)) or {}
  return { stat.size, stat.mtime, stat.ino }
end

---Notes the state of the closed files, which have no version. Their old texts are not
---enough to tell a change by: an empty match holds anywhere.
---@param result table the answer to findls/replace
function M.note_files(result)
  for i, change in ipairs(result.edit.documentChanges) do
    if type(change.textDocument.version) ~= "number" then
      result.files[i].stamp = stamp(change.textDocument.uri)
    end
  end
end

---@param buffer integer
---@param change table
---@param file { encoding: string, oldTexts: string[], stamp: table? }
---@return string? objection
local function prepare(buffer, change, file)
  local version = change.textDocument.version
  if vim.api.nvim_buf_is_loaded(buffer) then
    vim.cmd("silent checktime " .. buffer)
  elseif type(version) == "number" then
    return "has been closed"
  else
    load(buffer, file.encoding)
  end
  if not vim.bo[buffer].modifiable then
    return "is not modifiable"
  elseif type(version) == "number" and version ~= vim.api.nvim_buf_get_changedtick(buffer) then
    return "has changed"
  elseif file.stamp and (vim.bo[buffer].modified or not vim.deep_equal(file.stamp, stamp(change.textDocument.uri))) then
    return "has changed"
  end
  local encoding = vim.bo[buffer].fileencoding
  for i, edit in ipairs(change.edits) do
    if text_in(buffer, edit.range) ~= file.oldTexts[i]:gsub("\r\n", "\n") then
      return "has changed, or reads differently in Neovim"
    elseif not can_write(edit.newText, encoding) then
      return ("is in %s, which lacks a character of the replacement"):format(encoding)
    end
  end
end

---@param buffer integer
---@param edits { range: findls.Range, newText: string }[]
local function edit_buffer(buffer, edits)
  vim.api.nvim_buf_call(buffer, function()
    vim.cmd("let &g:undolevels = &g:undolevels") -- starts a new undo step
  end)
  -- The final line break is no text in a buffer. A spare line makes it one.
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
  end
  vim.bo[buffer].buflisted = true
  if not vim.bo[buffer].endofline then
    vim.bo[buffer].fixendofline = false -- or writing would add a line break
  end
end

---@param result table the answer to findls/replace
---@return integer edits, integer buffers, string[] left_alone
function M.apply(result)
  local edits, buffers, left_alone = 0, 0, {}
  for i, change in ipairs(result.edit.documentChanges) do
    local buffer = project.buffer(change.textDocument.uri)
    local ran, objection = pcall(prepare, buffer, change, result.files[i])
    if not ran then
      objection = objection:find("E325") and "has a swap file" or "cannot be loaded: " .. objection
    end
    if objection then
      table.insert(left_alone, project.display(change.textDocument.uri) .. " " .. objection)
    else
      edit_buffer(buffer, change.edits)
      edits, buffers = edits + #change.edits, buffers + 1
    end
  end
  return edits, buffers, left_alone
end

return M
