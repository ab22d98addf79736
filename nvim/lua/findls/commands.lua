-- The commands, mappings and highlight groups.
local arguments = require("findls.arguments")
local find = require("findls.find")
local live = require("findls.live")
local occurrences = require("findls.occurrences")
local quickfix = require("findls.quickfix")
local replace = require("findls.replace")
local report = require("findls.report")
local search = require("findls.search")
local server = require("findls.server")

local M = {}

local highlights = {
  FindlsMatch = "Search", FindlsCurrent = "IncSearch", FindlsOccurrence = "Underlined",
  FindlsNormal = "Normal", FindlsBorder = "Comment", FindlsSelection = "Visual",
  FindlsPath = "Directory", FindlsLineNumber = "LineNr", FindlsCount = "Number",
  FindlsToggleOn = "Special", FindlsToggleOff = "NonText", FindlsError = "ErrorMsg", FindlsNotice = "WarningMsg",
  FindlsOld = "DiffDelete", FindlsNew = "DiffAdd",
}

local mappings = {
  find = "<Cmd>FindlsFind<CR>",
  live = "<Cmd>FindlsLive<CR>",
  resume = "<Cmd>FindlsResume<CR>",
  occurrences = "<Cmd>FindlsOccurrences<CR>",
  next = "<Cmd>lua require('findls').next(vim.v.count)<CR>",
  previous = "<Cmd>lua require('findls').previous(vim.v.count)<CR>",
  ["next-occurrence"] = "<Cmd>lua require('findls').next_occurrence(vim.v.count)<CR>",
  ["previous-occurrence"] = "<Cmd>lua require('findls').previous_occurrence(vim.v.count)<CR>",
}

---@param command table what Neovim passes to a command
---@return findls.Range?
local function range_of(command)
  return command.range > 0 and search.lines(command.line1, command.line2) or nil
end

---@param command table
---@param parsed findls.Arguments
local function run_replace(command, parsed)
  local pattern, replacement = arguments.substitution(parsed.query.pattern)
  if not pattern or command.bang and command.range > 0 then
    return report.warn("write :[range]FindlsReplace /pattern/replacement/, or :FindlsReplace! for the project")
  end
  parsed.query.pattern = pattern
  local scope = command.bang and arguments.scope(parsed.globs) or search.selection(vim.api.nvim_get_current_buf(), range_of(command))
  replace.start({ query = parsed.query, scope = scope, replacement = replacement, preserveCase = parsed.preserve_case })
end

---@param name string
---@param options table
---@param run fun(command: table, parsed: findls.Arguments)
local function define(name, options, run)
  options.complete = options.nargs and arguments.complete
  vim.api.nvim_create_user_command(name, function(command)
    run(command, arguments.parse(command.args))
  end, options)
end

function M.define()
  define("FindlsFind", { nargs = "*", range = true, desc = "Find in the buffer as you type" }, function(command, parsed)
    find.open(parsed.query, range_of(command))
  end)
  define("FindlsLive", { nargs = "*", desc = "Find in the project as you type" }, function(_, parsed)
    live.open(parsed.query, parsed.globs)
  end)
  define("FindlsGrep", { nargs = "+", desc = "Fill the quickfix list" }, function(_, parsed)
    quickfix.fill(vim.api.nvim_get_current_buf(), parsed.query, arguments.scope(parsed.globs))
  end)
  define("FindlsReplace", { nargs = "+", range = true, bang = true, desc = "Replace, with a preview" }, run_replace)
  define("FindlsResume", { desc = "Open the last picker again" }, live.resume)
  define("FindlsOccurrences", { desc = "List the occurrences of the word at the cursor" }, occurrences.list)
  define("FindlsRestart", { desc = "Start the servers anew" }, function()
    server.stop_all()
    server.ensure(vim.api.nvim_get_current_buf())
  end)

  for name, keys in pairs(mappings) do
    vim.keymap.set("n", ("<Plug>(findls-%s)"):format(name), keys)
  end
  vim.keymap.set("x", "<Plug>(findls-find)", ":FindlsFind<CR>", { silent = true })
  for group, link in pairs(highlights) do
    vim.cmd(("highlight default link %s %s"):format(group, link)) -- default links outlast a change of colour scheme
  end
end

return M
