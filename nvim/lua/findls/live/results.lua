-- What the picker has found. A search that finds nothing is tried again with typos.
local stream = require("findls.results.stream")

---@class findls.Results
---@field items findls.Item[] old items stay until new ones come, so that the list does not flicker
---@field search findls.Search the search that gave the items
---@field summary? findls.Summary once all items have come
---@field problem? string
---@field busy boolean nothing has come yet
---@field cancel fun()
local Results = {}
Results.__index = Results

local max_typos, characters_per_typo = 2, 4

---@return findls.Results
function Results.new()
  return setmetatable({ items = {}, busy = false, cancel = function() end }, Results)
end

---@param query findls.Query
---@param typos integer
---@return boolean
local function allows_typos(query, typos)
  local length = vim.fn.strchars((query.pattern:gsub("%z", " ")), 1)
  return not (query.typos or query.regex or query.loose or query.overlapping) and typos <= max_typos and length >= typos * characters_per_typo
end

---@param search findls.Search
---@param reference_buffer integer the buffer whose project is searched
---@param on_update fun()
function Results:find(search, reference_buffer, on_update)
  self.cancel()
  self.busy = true
  local exact_summary
  local function try(typos)
    local items, tried = {}, vim.deepcopy(search)
    tried.query.typos = typos > 0 and typos or search.query.typos
    local function update(summary, problem)
      self.items, self.summary, self.problem, self.busy = items, summary, problem, false
      self.search = #items > 0 and tried or search
      on_update()
    end
    self.cancel = stream.run(tried, {
      buffer = reference_buffer,
      on_items = function(found)
        vim.list_extend(items, found)
        update()
      end,
      on_done = function(summary)
        exact_summary = exact_summary or summary
        if summary.count == 0 and allows_typos(search.query, typos + 1) then
          return try(typos + 1)
        end
        update(summary.count > 0 and summary or exact_summary)
      end,
      on_error = function(message)
        update(exact_summary, not exact_summary and message or nil)
      end,
    })
  end
  try(0)
end

return Results
