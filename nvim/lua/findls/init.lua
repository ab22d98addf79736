-- The public API: see :help findls-api. The other modules are private.
local arguments = require("findls.arguments")
local commands = require("findls.commands")
local config = require("findls.config")
local find = require("findls.find")
local live = require("findls.live")
local occurrences = require("findls.occurrences")
local project = require("findls.project")
local quickfix = require("findls.quickfix")
local server = require("findls.server")

local M = {}

---@param options table? some fields of findls.Config
function M.setup(options)
  config.set(options)
  server.stop_all()
  commands.define()
  occurrences.enable(config.options.occurrences)

  -- Starting early has the index ready by the first search.
  local function start()
    local buffer = vim.api.nvim_get_current_buf()
    if project.is_ordinary(buffer) then
      server.ensure(buffer)
    end
  end
  vim.api.nvim_create_autocmd({ "BufEnter", "DirChanged" }, {
    group = vim.api.nvim_create_augroup("findls", {}),
    callback = vim.schedule_wrap(start),
  })
  vim.schedule(start)
end

---@param query findls.Query|string|nil
function M.find(query)
  find.open(arguments.query(query))
end

---@param query findls.Query|string|nil
function M.live(query)
  live.open(arguments.query(query), "")
end

---@param query findls.Query|string
function M.grep(query)
  quickfix.fill(vim.api.nvim_get_current_buf(), arguments.query(query))
end

---@param count integer? 0 if the user typed none
---@return integer
local function steps(count)
  return math.max(count or 1, 1)
end

---@param count integer?
function M.next(count)
  find.step(steps(count))
end

---@param count integer?
function M.previous(count)
  find.step(-steps(count))
end

---@param count integer?
function M.next_occurrence(count)
  occurrences.jump(steps(count))
end

---@param count integer?
function M.previous_occurrence(count)
  occurrences.jump(-steps(count))
end

M.statusline = occurrences.statusline

return M
