-- The requests, in terms of buffers and windows.
local buffers = require("findls.common.buffers")
local positions = require("findls.common.positions")
local project = require("findls.common.project")
local server = require("findls.server")

---@class findls.Query
---@field pattern string
---@field regex? boolean
---@field case? "smart"|"sensitive"|"insensitive"
---@field wholeWord? boolean
---@field within? ("code"|"comment"|"string")[]
---@field overlapping? boolean
---@field ignoreAccents? boolean
---@field loose? boolean
---@field typos? integer
---@field algorithm? string
---@field conditions? { query: findls.Query, absent: boolean?, per: string? }[]

---@alias findls.Found { range: findls.Range, index: integer, total: integer, wrapped: boolean }

local M = {}

---@param buffer integer
---@param range findls.Range? a match that runs past the range's end is dropped
---@return table
function M.scope(buffer, range)
  return { uris = { project.uri(buffer) }, range = range }
end

---@param range findls.Range? the lines that the user chose, at whose end a match stops
---@return table scope with no buffer yet
function M.within(range)
  return { range = range, clip = range and true }
end

---Lines in a closed file with a lone CR are not numbered as in its buffer. This function loads
---such files and adds their buffers to a request, which then gives the buffers' numbers.
---@param request findls.Request changed in place
---@param files { uri: string, loneCR: boolean? }[]
---@return boolean has_more whether a buffer was added
function M.include_lone_cr_files(request, files)
  local included = vim.list_slice(request.extra_buffers or {})
  for _, file in ipairs(files) do
    local buffer = file.loneCR and project.buffer(file.uri)
    if buffer and not vim.tbl_contains(included, buffer) then
      buffers.refresh(buffer)
      pcall(vim.fn.bufload, buffer) -- a swap file is an error, but the buffer loads
      table.insert(included, buffer)
    end
  end
  local has_more = #included > #(request.extra_buffers or {})
  request.extra_buffers = included
  return has_more
end

---Sends a request whose result has files, with ranges that hold in buffers.
---@param request findls.Request
---@return fun() cancel
function M.across_files(request)
  local cancel
  local sent = vim.tbl_extend("force", request, {})
  sent.on_result = function(result)
    if result and M.include_lone_cr_files(sent, result.files) then
      cancel = server.request(sent)
    else
      request.on_result(result)
    end
  end
  cancel = server.request(sent)
  return function()
    cancel()
  end
end

---Returns the request for the match from a position on or, backward, before it. The answer is a findls.Found or nil.
---@param buffer integer
---@param step { query: findls.Query, position: findls.Position, backward: boolean?, range: findls.Range? } range is the lines that the user chose
---@return findls.Request
function M.next(buffer, step)
  local params = vim.tbl_extend("force", step, { textDocument = { uri = project.uri(buffer) }, clip = step.range and true })
  return { buffer = buffer, method = "findls/next", params = params }
end

---Gets the notices of a search in a buffer, as the answer to findls/next has none.
---@param buffer integer
---@param query findls.Query
---@param range findls.Range? the lines that the user chose
---@param on_notices fun(notices: findls.Notice[])
---@return fun() cancel
function M.notices(buffer, query, range, on_notices)
  return server.request({
    buffer = buffer,
    method = "findls/find",
    params = { query = query, scope = vim.tbl_extend("force", M.within(range), M.scope(buffer, range)), limit = 1 },
    on_result = function(result)
      on_notices(result.notices)
    end,
    on_error = function()
      on_notices({}) -- findls/next gives the same error
    end,
  })
end

---Returns the request for the word at the cursor, as the server sees words. The answer has the field "word", or is nil.
---@return findls.Request
function M.word()
  local buffer, at = vim.api.nvim_get_current_buf(), positions.cursor(0)
  local params = { textDocument = { uri = project.uri(buffer) }, position = at, scope = M.scope(buffer, { start = at, ["end"] = at }) }
  return { buffer = buffer, method = "findls/occurrences", params = params }
end

return M
