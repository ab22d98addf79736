-- The server's excerpt, and the requests about it.
--
-- An excerpt's text and rows stay as they were first given. A buffer shows each row without its
-- prefix, and a heading or a gap as an empty line, so none of that can get into a file.
local buffers = require("findls.common.buffers")
local requests = require("findls.server.requests")
local server = require("findls.server")

---@class findls.Excerpt The lists have an entry for each line of the text. An index into them is called an origin.
---@field root string
---@field draft { text: string, rows: table[], baseline: string, skipped: string[]? }
---@field uris string[] each file once
---@field prefixes string[] all the text of a heading or a gap
---@field blocks (integer|false)[] rows with no heading or gap between them have the same number; false for a heading or a gap
---@field lines (integer|false)[] each row's line in its source, from 0, as of the last write
local Excerpt = {}
Excerpt.__index = Excerpt

---@param root string
---@param answer table of findls/excerpts
---@return findls.Excerpt
function Excerpt.new(root, answer)
  local draft = { text = answer.text, rows = answer.rows, baseline = answer.baseline }
  local self = setmetatable({ root = root, draft = draft, uris = {}, prefixes = {}, blocks = {}, lines = {} }, Excerpt)
  for i, line in ipairs(answer.text ~= "" and vim.split(answer.text, "\n", { plain = true }) or {}) do
    local row = answer.rows[i] ~= vim.NIL and answer.rows[i]
    self.prefixes[i] = row and line:sub(1, row.prefix) or line
    self.blocks[i], self.lines[i] = row and (self.blocks[i - 1] or i), row and row.line
    self.uris[#self.uris + 1] = row and row.uri ~= self.uris[#self.uris] and row.uri or nil
  end
  return self
end

---@return string[]
function Excerpt:source_lines()
  local lines = vim.split(self.draft.text, "\n", { plain = true })
  for i, prefix in ipairs(self.prefixes) do
    lines[i] = lines[i]:sub(#prefix + 1)
  end
  return lines
end

---@param origin findls.Origin?
---@return boolean
function Excerpt:is_gap(origin)
  return self.blocks[origin] == false and not self.prefixes[origin]:find(" == ", 1, true)
end

---@param position findls.Position in the server's text
---@return findls.Position
function Excerpt:in_buffer(position)
  return { line = position.line, character = math.max(0, position.character - #(self.prefixes[position.line + 1] or "")) }
end

---Returns the source of a buffer's line or, if the line is no row, of the row beside it.
---@param origins findls.Origin[]
---@param at integer from 1
---@return string? uri, integer? line from 0
function Excerpt:source_near(origins, at)
  while at > 1 and not self.prefixes[origins[at]] do
    at = at - 1
  end
  local origin = origins[at]
  origin = self.blocks[origin] == false and origin + 1 or origin
  if self.blocks[origin] then
    return self.draft.rows[origin].uri, self.lines[origin]
  end
end

---Adds the buffers of files with a lone CR to a request. A search finds those files, as an excerpt does not tell which they are.
---@param request findls.Request changed in place
---@param uris string[]? by default the files that the request's query finds
---@return string? problem
local function include_lone_cr_files(request, uris)
  local probe = { query = request.params.query, scope = request.params.scope, countOnly = true }
  if uris then
    probe.query, probe.scope = { pattern = [[\A]], regex = true }, { uris = uris, checkDisk = true }
  end
  request.extra_buffers = {}
  for _, uri in ipairs(uris or {}) do
    request.extra_buffers[#request.extra_buffers + 1] = not vim.startswith(uri, "file:") and buffers.loaded(uri) or nil
  end
  local counts, problem = server.await(vim.tbl_extend("force", request, { method = "findls/find", params = probe }))
  requests.include_lone_cr_files(request, counts and counts.files or {})
  return problem
end

---@param request findls.Request for findls/excerpts
---@return table? answer, string? problem
function Excerpt.fetch(request)
  local uris, answer, problem = {}, nil, nil
  for _, location in ipairs(request.params.locations or {}) do
    uris[location.uri] = true
  end
  buffers.with_temporary_loads(function()
    problem = include_lone_cr_files(request, request.params.locations and vim.tbl_keys(uris))
    if not problem then
      answer, problem = server.await(request)
    end
  end)
  return answer, problem
end

---Asks for the edits that a buffer's lines mean. Buffers may be loaded meanwhile.
---@param lines string[]
---@param origins findls.Origin[]
---@param options { automatic: boolean?, deleteRows: boolean?, keepRows: boolean? }
---@return table? answer, string? problem
function Excerpt:edits(lines, origins, options)
  local edited, sent = {}, {}
  for i, origin in ipairs(origins) do
    edited[i] = self.blocks[origin] == false and self.prefixes[origin] or lines[i]
    sent[i] = self.prefixes[origin] and origin - 1 or vim.NIL
  end
  local save = { edited = table.concat(edited, "\n") .. "\n", origins = sent }
  local request = { root = self.root, method = "findls/writeBack", params = vim.tbl_extend("error", self.draft, save, options) }
  local problem = include_lone_cr_files(request, self.uris)
  if problem then
    return nil, problem
  end
  return server.await(request)
end

---Keeps what a write has done.
---@param baseline string
---@param skipped string[] the URIs whose edits were not applied
function Excerpt:keep(baseline, skipped)
  self.draft.baseline, self.draft.skipped = baseline, skipped
end

---Finds out where the rows' lines are, after a write that added or deleted some.
function Excerpt:locate_rows()
  local answer = server.await({ root = self.root, method = "findls/written", params = self.draft })
  local by_prefix = {}
  for i, text in ipairs(answer and vim.split(answer.text, "\n", { plain = true }) or {}) do
    if answer.rows[i] ~= vim.NIL then
      by_prefix[text:sub(1, answer.rows[i].prefix)] = answer.rows[i].line
    end
  end
  for origin, prefix in ipairs(self.prefixes) do
    self.lines[origin] = by_prefix[prefix] or self.lines[origin]
  end
end

return Excerpt
