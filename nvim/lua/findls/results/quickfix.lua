-- The quickfix list, as a place for results and as a source of places.
local arguments = require("findls.arguments")
local project = require("findls.common.project")
local report = require("findls.ui.report")
local requests = require("findls.server.requests")
local stream = require("findls.results.stream")
local typeahead = require("findls.common.typeahead")

---@alias findls.Location { uri: string, range: findls.Range }

local M = {}

---Makes a new list.
---@param title string
---@param items findls.Item[] their places and texts are enough
---@return integer id
function M.set(title, items)
  local entries, buffers = {}, {}
  for _, item in ipairs(items) do
    buffers[item.uri] = buffers[item.uri] or project.buffer(item.uri)
    if vim.api.nvim_buf_is_valid(buffers[item.uri]) then -- the buffer may be wiped by now
      table.insert(entries, {
        bufnr = buffers[item.uri], text = (item.text:gsub("%z", " ")),
        lnum = item.lnum, col = item.col, end_lnum = item.end_lnum, end_col = item.end_col,
      })
    end
  end
  vim.fn.setqflist({}, " ", { title = "findls: " .. title:gsub("%z", " "), items = entries })
  return vim.fn.getqflist({ id = 0 }).id
end

---Makes a new list, and opens it.
---@param title string
---@param items findls.Item[]
function M.show(title, items)
  M.set(title, items)
  if not report.blocked_by_cmdwin() then
    vim.cmd("botright cwindow")
  end
end

---Fills the list with a search, and opens it.
---@param search findls.Search
---@param reference_buffer integer? the buffer whose project is searched
function M.fill(search, reference_buffer)
  local request = arguments.request(search, "findls/find", { previews = true }, reference_buffer or project.reference_buffer())
  -- Unlike the picker, the list does not follow findls/filesChanged.
  request.params.scope = vim.tbl_extend("force", request.params.scope or {}, { checkDisk = true })
  typeahead.delay_keys_for(function(finish)
    request.on_result = function(result)
      finish()
      M.show(search.query.pattern, stream.items_of(result.files))
      report.outcome(report.totals(result), arguments.notices(search, result.notices))
    end
    request.on_error = function(message)
      finish()
      report.warn(message)
    end
    return requests.across_files(request)
  end)
end

---@param uri string
---@param entry { lnum: integer, col: integer, end_lnum: integer?, end_col: integer? } a field is 0 where it is not known
---@return findls.Location
function M.location(uri, entry)
  local start = { line = entry.lnum - 1, character = math.max(0, entry.col - 1) }
  local last = { line = math.max(entry.lnum, entry.end_lnum or 0) - 1, character = math.max(0, (entry.end_col or 0) - 1) }
  local is_reversed = last.line == start.line and last.character < start.character
  return { uri = uri, range = { start = start, ["end"] = is_reversed and start or last } }
end

---Returns the places in the quickfix list or, in a location list's window, in the location list.
---@return findls.Location[]
function M.locations()
  local is_location_list = vim.fn.getwininfo(vim.api.nvim_get_current_win())[1].loclist == 1
  local locations = {}
  for _, entry in ipairs(is_location_list and vim.fn.getloclist(0) or vim.fn.getqflist()) do
    if entry.bufnr > 0 and entry.lnum > 0 then -- the other entries are a tool's remarks
      table.insert(locations, M.location(project.uri(entry.bufnr), entry))
    end
  end
  return locations
end

return M
