-- :FindlsEdit: results as a buffer that can be edited.
local Excerpt = require("findls.edit.excerpt")
local Highlighter = require("findls.results.highlighter")
local Tracker = require("findls.edit.tracker")
local arguments = require("findls.arguments")
local buffers = require("findls.common.buffers")
local compat = require("findls.common.compat")
local margin = require("findls.edit.margin")
local positions = require("findls.common.positions")
local project = require("findls.common.project")
local report = require("findls.ui.report")
local source_options = require("findls.edit.source_options")
local write = require("findls.edit.write")

---@class findls.ResultsBuffer
---@field buffer integer
---@field request findls.Request the request for the excerpt
---@field excerpt? findls.Excerpt nil if the results could not be read again
---@field tracker findls.Tracker
---@field reported table<string, boolean> the notices that came with the excerpt, which a write does not repeat
---@field is_writing? boolean

local M = {}

local highlighter = Highlighter.new("FindlsMatch", 140, "findls.edit")

---@param results findls.ResultsBuffer
---@param answer table of findls/excerpts
local function fill(results, answer)
  local buffer, levels = results.buffer, vim.bo[results.buffer].undolevels
  results.excerpt = Excerpt.new(results.request.root, answer)
  vim.bo[buffer].undolevels = -1 -- no undo may go back past these rows
  vim.api.nvim_buf_set_lines(buffer, 0, -1, true, results.excerpt:source_lines())
  vim.bo[buffer].undolevels = levels
  results.tracker = Tracker.new(buffer, results.excerpt.blocks)
  results.reported = {}
  for _, notice in ipairs(answer.notices) do
    results.reported[notice.message] = notice.kind ~= "excerpt"
  end
  highlighter:erase(buffer)
  for _, range in ipairs(answer.marks) do
    highlighter:add(buffer, { start = results.excerpt:in_buffer(range.start), ["end"] = results.excerpt:in_buffer(range["end"]) })
  end
  margin.show(results)
  vim.bo[buffer].modified, vim.bo[buffer].filetype = false, "findlsresults"
end

---@param results findls.ResultsBuffer
local function go_to_source(results)
  local cursor = positions.cursor(0)
  local uri, line
  if results.excerpt then
    uri, line = results.excerpt:source_near(results.tracker:origins(), cursor.line + 1)
  end
  if not uri then
    return report.warn("this line has no source")
  end
  local choose_window = vim.fn.winnr("#") > 0 and "wincmd p | normal! m'" or "split"
  local problem = buffers.open_at(uri, { line = line, character = cursor.character }, choose_window)
  if problem then
    report.warn(problem)
  end
end

---@param buffer integer
local function set_options(buffer)
  vim.bo[buffer].buftype, vim.bo[buffer].swapfile, vim.bo[buffer].modeline, vim.bo[buffer].bufhidden = "acwrite", false, false, "hide"
end

---@param results findls.ResultsBuffer
---@param path string
local function write_copy(results, path)
  if compat.uv.fs_stat(path) and vim.v.cmdbang == 0 then -- an old Neovim leaves this check to us
    return report.warn(vim.fn.fnamemodify(path, ":~:.") .. " exists; add ! to overwrite it with these results")
  end
  local lines = vim.fn.getbufline(results.buffer, 1, "$")
  for i, origin in ipairs(results.excerpt and results.tracker:origins() or {}) do
    lines[i] = (results.excerpt.prefixes[origin] or "") .. lines[i]
  end
  local written, why = pcall(vim.fn.writefile, lines, path)
  report.say(written and "wrote a copy of the results; no source was changed" or buffers.error_text(why))
end

---@param results findls.ResultsBuffer
local function attach(results)
  local buffer = results.buffer
  local name = vim.api.nvim_buf_get_name(buffer)
  compat.on(buffer, "BufWriteCmd", function(event)
    if event.match == name then
      write.write_back(results)
    else
      write_copy(results, event.match)
    end
  end)
  compat.on(buffer, "BufReadCmd", function()
    set_options(buffer) -- :bdelete resets the options
    results.excerpt = nil
    local answer, problem = Excerpt.fetch(results.request)
    if not answer then
      return report.warn(problem)
    end
    fill(results, answer)
    report.outcome(report.totals(answer), answer.notices)
  end)
  compat.map(buffer, "n", "<CR>", function()
    go_to_source(results)
  end)
  source_options.follow(results)
end

---@param request findls.Request
---@param title string
---@param search findls.Search
---@param modifiers string as :vertical or :tab
local function open(request, title, search, modifiers)
  if report.blocked_by_cmdwin() then
    return
  end
  local answer, problem = Excerpt.fetch(request)
  if not answer then
    return report.warn(problem)
  elseif answer.count == 0 then
    return report.outcome("there are no results to edit", arguments.notices(search, answer.notices))
  end
  if vim.bo.buftype == "quickfix" then
    vim.cmd("wincmd p") -- the quickfix window is too small to split
  end
  local was_split, why = pcall(vim.cmd, modifiers .. " split")
  if not was_split then
    return report.warn(buffers.error_text(why))
  end
  local buffer = vim.api.nvim_create_buf(true, false)
  local results = { buffer = buffer, request = request }
  set_options(buffer)
  vim.api.nvim_buf_set_name(buffer, ("findls://%d/%s"):format(buffer, vim.fn.strcharpart(title:gsub("[%z%c/\\]", " "), 0, 40)))
  vim.api.nvim_win_set_buf(0, buffer)
  fill(results, answer)
  positions.move(0, answer.marks[1] and results.excerpt:in_buffer(answer.marks[1].start) or { line = 0, character = 0 })
  attach(results)
  report.outcome(report.totals(answer), arguments.notices(search, answer.notices))
end

---@param search findls.Search
---@param modifiers string
---@param reference_buffer integer the buffer whose project is searched
function M.open(search, modifiers, reference_buffer)
  open(arguments.request(search, "findls/excerpts", { context = search.context }, reference_buffer), search.query.pattern, search, modifiers)
end

---@param locations findls.Location[]
---@param title string
---@param search findls.Search only its lines of context and its notices are used
---@param modifiers string
function M.open_locations(locations, title, search, modifiers)
  if #locations == 0 then
    return report.warn("give a pattern, or fill the quickfix list first")
  end
  local params = { locations = locations, context = search.context }
  open({ root = project.root(project.reference_buffer()), method = "findls/excerpts", params = params }, title, search, modifiers)
end

return M
