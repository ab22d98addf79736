local compat = require("findls.common.compat")
local config = require("findls.common.config")
local server = require("findls.server")

local M = {}

---@param health table
---@param running findls.Server
local function check_server(health, running)
  local status
  if running.client then
    compat.call(running.client, "request", "findls/status", {}, function(_, result)
      status = result
    end)
    vim.wait(2000, function()
      return status ~= nil
    end)
  end
  if not status then
    health.error(("%s: %s"):format(running.root, running.failure or "the server does not answer"), "Run :FindlsRestart")
  elseif not running.has_folder then
    health.ok(running.root .. " is no marked project, so it is indexed when it is first searched")
  elseif status.state == "unindexed" then
    health.warn(running.root .. " is not indexed, so only modified buffers and those in windows are searched", "Change to a project's folder")
  else
    health.ok(("%s: %s, %d files, watched by %s"):format(running.root, status.state, status.files, status.watch))
    if status.changes.whyPolling then
      health.ok("it polls because " .. status.changes.whyPolling)
    end
  end
end

function M.check()
  local health, command = compat.health(), config.options.cmd
  health.start("findls")
  if vim.fn.executable(command) == 1 then
    health.ok(("%s at %s"):format(vim.trim(vim.fn.system({ command, "--version" })), vim.fn.exepath(command)))
  else
    health.error(("cannot run %s"):format(command), "Put findls on the PATH, or give its path as cmd in setup()")
  end
  for _, running in pairs(server.running) do
    check_server(health, running)
  end
end

return M
