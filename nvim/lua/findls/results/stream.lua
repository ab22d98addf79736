-- Gives the results of a search as they are found. The picker and the sources for other pickers are built on this module.
local arguments = require("findls.arguments")
local buffers = require("findls.common.buffers")
local project = require("findls.common.project")
local report = require("findls.ui.report")
local requests = require("findls.server.requests")
local server = require("findls.server")

---@class findls.Item positions count from 1, in bytes, as in a quickfix list
---@field uri string
---@field filename? string absolute; nil for a buffer with no file
---@field bufnr? integer if the match is in a buffer's text
---@field lnum integer
---@field col integer
---@field end_lnum integer
---@field end_col integer just past the match
---@field text string the match's first line, cut to 200 characters around it
---@field text_col integer where the match starts in text
---@field text_end_col integer just past the match's end in text

---@alias findls.Summary { count: integer, truncated: boolean, notices: findls.Notice[] }

---@class findls.StreamOptions
---@field on_items fun(items: findls.Item[])
---@field on_done? fun(summary: findls.Summary)
---@field on_error? fun(message: string) by default the user is told
---@field buffer? integer whose project is searched; by default the current one
---@field limit? integer 0 for none

local M = {}

-- More than anyone scrolls through.
local default_limit = 1000

---A loaded buffer whose file was searched in its place is reloaded if need be, so that a jump lands on the text that is listed.
---@param files table[] as the server gives them, with previews
---@return findls.Item[]
function M.items_of(files)
  local items = {}
  for _, file in ipairs(files) do
    local filename = vim.startswith(file.uri, "file:") and vim.uri_to_fname(file.uri) or nil
    local bufnr = type(file.version) == "number" and project.buffer(file.uri) or nil
    local passed_over = not bufnr and buffers.loaded(file.uri)
    if passed_over then
      buffers.refresh(passed_over)
    end
    for _, match in ipairs(file.matches) do
      local first, last, preview = match.range.start, match.range["end"], match.preview
      table.insert(items, {
        uri = file.uri, filename = filename, bufnr = bufnr,
        lnum = first.line + 1, col = first.character + 1, end_lnum = last.line + 1, end_col = last.character + 1,
        text = preview.text, text_col = preview.start + 1, text_end_col = preview["end"] + 1,
      })
    end
  end
  return items
end

---@param search findls.Search
---@param options findls.StreamOptions
---@return fun() cancel
function M.run(search, options)
  local limit, count = options.limit or default_limit, 0
  local cancel
  search = vim.tbl_extend("keep", search, { order = "relevance" })
  local request = arguments.request(search, "findls/find", { limit = limit, previews = true }, options.buffer or project.reference_buffer())

  -- Files with a lone CR are held back, loaded, and searched again as buffers.
  local lone_cr_files = {}
  local function deliver(files)
    local items = M.items_of(files)
    count = count + #items
    if #items > 0 then
      options.on_items(items)
    end
  end
  local function finish(result)
    if options.on_done then
      options.on_done({ count = count, truncated = result.truncated, notices = arguments.notices(search, result.notices) })
    end
  end
  request.on_error = options.on_error
  request.on_files = function(files)
    deliver(vim.tbl_filter(function(file)
      lone_cr_files[file.uri] = file.loneCR
      return not file.loneCR
    end, files))
  end
  request.on_result = function(result)
    if not next(lone_cr_files) then
      return finish(result)
    end
    requests.include_lone_cr_files(request, vim.tbl_map(function(uri)
      return { uri = uri, loneCR = true }
    end, vim.tbl_keys(lone_cr_files)))
    local rest = { scope = { uris = vim.tbl_keys(lone_cr_files) }, limit = limit > 0 and limit - count or 0 }
    cancel = server.request(vim.tbl_extend("force", request, {
      params = vim.tbl_extend("force", request.params, rest),
      on_files = deliver,
      on_result = function(second)
        finish({ truncated = result.truncated or second.truncated, notices = result.notices })
      end,
    }))
  end
  cancel = server.request(request)
  return function()
    cancel()
  end
end

---@param query findls.Query|string
---@param options findls.StreamOptions
---@return fun() cancel
function M.start(query, options)
  if type(options) ~= "table" or type(options.on_items) ~= "function" then
    error("findls: stream() needs the function on_items in its options", 0)
  end
  local search, problem
  if type(query) == "string" then
    search, problem = arguments.parse(query, "FindlsGrep")
  else
    search = arguments.of_query(query)
  end
  if search then
    return M.run(search, options)
  end
  (options.on_error or report.warn)(problem)
  return function() end
end

return M
