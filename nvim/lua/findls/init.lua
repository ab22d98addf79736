-- The public API: see :help findls-api. The other modules are private, but for those in
-- findls.pickers. They are loaded when first used, so that Neovim starts no slower.
--
-- The files beside this one are the entry points: the commands, the start-up and :checkhealth. The folders are the parts.
-- A module requires only modules of its own part, or of a part further down; test/layout_test.lua checks that.
--
--   pickers     findls as a source for Telescope, fzf-lua and snacks.nvim. These call the entry points
--   live        :FindlsLive, the plugin's own picker
--   edit        :FindlsEdit, results as a buffer that is written back
--   replace     :FindlsReplace and :FindlsUndo, and the checks that every edit passes
--   find        :FindlsFind, n and N, the word at the cursor, and pins
--   results     a search's matches as a stream, as a quickfix list, or as highlights
--   arguments   a command's flags and range, read into a findls.Search
--   server      the findls processes, their documents, and the requests
--   ui          floating windows, messages and the prompt
--   common      options, projects, buffers, positions, typed-ahead keys, and Neovim's versions
local M = {}

-- In milliseconds. By then Neovim has drawn its first screen.
local background_delay = 50

---@param options table? some fields of findls.Config
function M.setup(options)
  require("findls.common.config").set(options)
  vim.g.loaded_findls = true
  require("findls.commands").define()
  if package.loaded["findls.server"] then
    require("findls.server").stop_all()
  end
  vim.defer_fn(function()
    require("findls.background").start()
  end, background_delay)
end

---@param query findls.Query|string|nil
---@return findls.Search
local function search_for(query)
  return require("findls.arguments").of_query(query)
end

---@param query findls.Query|string|nil
function M.find(query)
  require("findls.find").open(search_for(query))
end

---@param query findls.Query|string|nil
function M.live(query)
  require("findls.live").open(search_for(query))
end

---@param query findls.Query|string
function M.grep(query)
  require("findls.results.quickfix").fill(search_for(query))
end

---@param query findls.Query|string a string is read as by :FindlsGrep, with its flags
---@param options findls.StreamOptions
---@return fun() cancel
function M.stream(query, options)
  return require("findls.results.stream").start(query, options)
end

---@param count integer? 0 if the user typed none
---@return integer
local function steps(count)
  return math.max(count or 1, 1)
end

---@param count integer?
function M.next(count)
  require("findls.find.last_search").step(steps(count))
end

---@param count integer?
function M.previous(count)
  require("findls.find.last_search").step(-steps(count))
end

---@param count integer?
function M.next_occurrence(count)
  require("findls.find.occurrences").jump(steps(count))
end

---@param count integer?
function M.previous_occurrence(count)
  require("findls.find.occurrences").jump(-steps(count))
end

---@return string
function M.statusline()
  local occurrences = package.loaded["findls.find.occurrences"]
  return occurrences and occurrences.statusline() or ""
end

return M
