-- Tells whether the user asked for the write that is running. Neovim does not tell an autocommand, so this
-- module watches the keys. In case of doubt the write counts as automatic, which deletes nothing.
local M = {}

---@class findls.Intent
---@field is_asked boolean
---@field is_typed boolean a command line of the user's is running
---@field is_all boolean that command line writes all buffers

---@type { command: string?, buffer: integer?, version: integer? }? what the last key started, while it runs: a command line, or else a mapping
local running

---@type string?
local last_key

-- What a mapping with <Cmd>, and one with a Lua function, give as their key.
local mapping_keys = { [vim.api.nvim_replace_termcodes("<Cmd>", true, true, true)] = true, ["\128\253g"] = true }

---@param started table?
local function note(started)
  running = started
  if started then
    vim.schedule(function() -- Neovim is idle by then, so a later write is a timer's
      running = running ~= started and running or nil
    end)
  end
end

vim.on_key(function(key)
  if mapping_keys[key] then
    note({ buffer = vim.api.nvim_get_current_buf(), version = vim.b.changedtick })
  else
    note(key == "Z" and last_key == "Z" and vim.fn.mode() == "n" and { command = "xit" } or nil)
  end
  last_key = key
end, vim.api.nvim_create_namespace("findls.edit.intent"))

local group = vim.api.nvim_create_augroup("findls.edit.intent", {})
vim.api.nvim_create_autocmd("CmdlineLeave", { pattern = ":", group = group, callback = function()
  note(not vim.v.event.abort and { command = vim.fn.getcmdline() } or nil)
end })
if vim.fn.exists("##SafeState") == 1 then -- SafeState comes before a timer that fell due while the command ran
  vim.api.nvim_create_autocmd("SafeState", { group = group, callback = function()
    note(nil)
  end })
end

---@param names string a pattern for the names of commands
---@return boolean
local function is_running(names)
  return running ~= nil and vim.fn.match(running.command or "", [[\v\c(^|[ :|])(]] .. names .. [[)!?\s*($|\||\+\+)]]) >= 0
end

---@return findls.Intent
local function current()
  local is_all = is_running("wa%[ll]|wqa%[ll]|xa%[ll]")
  local is_asked = is_all or is_running("w%[rite]|up%[date]|wq|x%[it]|exi%[t]|wn%[ext]|wp%[revious]")
  if running and not running.command then -- a mapping may instead have set off 'autowrite', or an auto save by its edit
    local has_edited = vim.fn.getbufvar(running.buffer, "changedtick") ~= running.version
    is_asked = not (has_edited or vim.o.autowrite or vim.o.autowriteall)
  end
  local _, autocommands = vim.fn.expand("<stack>"):gsub(" Autocommands for ", "") -- one autocommand is the write's own
  return { is_asked = is_asked and autocommands <= 1, is_typed = running ~= nil and running.command ~= nil, is_all = is_all }
end

---Runs a write. The write waits for the server and may ask a question, but the command goes on afterwards: :wall may write more results.
---@param write fun(intent: findls.Intent)
function M.during(write)
  local started = running
  write(current())
  note(started and vim.deepcopy(started))
end

return M
