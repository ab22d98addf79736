-- Keeps a server's documents in step with buffers.
--
-- The plugin does this itself, because vim.lsp.buf_attach_client
-- cannot tell unnamed buffers apart or mask a lone CR, and would show findls to
-- LspAttach and vim.lsp.buf as one more language server. Edits are only noted as
-- they happen, and are sent just before a request.
--
-- A document hides its file, so a buffer is open only while it is modified, in a window,
-- or named by the request. The server drops an unmodified document once its file changes.
local project = require("findls.common.project")

---@class findls.Document
---@field uri string
---@field filetype string
---@field modified boolean
---@field version integer the buffer's changedtick when the text was last sent
---@field sent integer how many lines the server has
---@field lines integer how many lines the buffer should have now, going by the edits seen
---@field head integer how many lines at the start are unchanged
---@field tail integer how many lines at the end are unchanged
---@field is_stale boolean? the server's copy cannot be kept in step, so the document must be opened anew

---@class findls.Documents
---@field root string
---@field notify fun(method: string, params: table)
---@field open table<integer, findls.Document>
local Documents = {}
Documents.__index = Documents

---@param root string
---@param notify fun(method: string, params: table)
---@return findls.Documents
function Documents.new(root, notify)
  return setmetatable({ root = root, notify = notify, open = {} }, Documents)
end

---A CR inside a line would end that line for the server, so a form feed stands in.
---@param buffer integer
---@param first integer
---@param last integer
---@return string
local function text_of(buffer, first, last)
  local lines = vim.api.nvim_buf_get_lines(buffer, first, last, true)
  for i, line in ipairs(lines) do
    if line:find("\r", 1, true) then
      lines[i] = line:sub(1, -2):gsub("\r", "\f") .. line:sub(-1)
    end
  end
  table.insert(lines, "")
  return table.concat(lines, "\n")
end

---@param buffer integer
function Documents:add(buffer)
  local count, version = vim.api.nvim_buf_line_count(buffer), vim.api.nvim_buf_get_changedtick(buffer)
  local document = { uri = project.uri(buffer), version = version, sent = count, lines = count, head = count, tail = count }
  local function mark_stale()
    document.is_stale = true
  end
  vim.api.nvim_buf_attach(buffer, false, {
    on_lines = function(_, _, _, first, old_last, new_last)
      document.head, document.tail = math.min(document.head, first), math.min(document.tail, document.lines - old_last)
      document.lines = document.lines + new_last - old_last
      return document.is_stale -- true detaches
    end,
    on_reload = mark_stale,
    on_detach = mark_stale,
  })
  self.open[buffer] = document
  document.filetype, document.modified = vim.bo[buffer].filetype, vim.bo[buffer].modified
  self.notify("textDocument/didOpen", { textDocument = {
    uri = document.uri, languageId = document.filetype, version = version, modified = document.modified, text = text_of(buffer, 0, -1),
  } })
end

---@param buffer integer
---@return boolean sent false if the document must be opened anew
function Documents:send_edits(buffer)
  local document = self.open[buffer]
  if document.is_stale or document.uri ~= project.uri(buffer) or document.filetype ~= vim.bo[buffer].filetype then
    return false
  end
  local count, version = vim.api.nvim_buf_line_count(buffer), vim.api.nvim_buf_get_changedtick(buffer)
  if count ~= document.lines then -- an emptied buffer keeps a line that no event reports
    return false
  end
  local changes, modified = {}, vim.bo[buffer].modified
  if version ~= document.version then
    local head = math.min(document.head, count, document.sent)
    local tail = math.max(0, math.min(document.tail, count - head, document.sent - head))
    changes[1] = {
      range = { start = { line = head, character = 0 }, ["end"] = { line = document.sent - tail, character = 0 } },
      text = text_of(buffer, head, count - tail),
    }
  end
  if changes[1] or modified ~= document.modified then
    self.notify("textDocument/didChange", { textDocument = { uri = document.uri, version = version, modified = modified }, contentChanges = changes })
    document.version, document.modified, document.sent, document.head, document.tail = version, modified, count, count, count
  end
  return true
end

---@param buffer integer
---@return boolean
local function stands_in_for_file(buffer)
  return project.is_ordinary(buffer) and (vim.bo[buffer].modified or #vim.fn.win_findbuf(buffer) > 0 or not project.has_file(buffer))
end

---Sends what has changed.
---@param needed integer[] the buffers that the request needs, whatever their kind and state
---@param all boolean? whether the request needs the buffers of other projects too
function Documents:sync(needed, all)
  local wanted = {}
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    wanted[buffer] = stands_in_for_file(buffer) and (all or project.contains(self.root, buffer) or project.root(buffer) == self.root) or nil
  end
  for _, buffer in ipairs(needed) do
    wanted[buffer] = vim.api.nvim_buf_is_loaded(buffer) or nil
  end
  for buffer, document in pairs(self.open) do
    if not (wanted[buffer] and self:send_edits(buffer)) then
      document.is_stale, self.open[buffer] = true, nil
      self.notify("textDocument/didClose", { textDocument = { uri = document.uri } })
    end
  end
  for buffer in pairs(wanted) do
    if not self.open[buffer] then
      self:add(buffer)
    end
  end
end

---Has a document opened anew by the next sync; with no URI, all of them.
---@param uri string?
function Documents:invalidate(uri)
  for _, document in pairs(self.open) do
    document.is_stale = document.is_stale or not uri or document.uri == uri
  end
end

return Documents
