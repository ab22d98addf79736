-- One findls process for each project, started when needed and again after a crash.
local Documents = require("findls.documents")
local clip = require("findls.clip")
local compat = require("findls.compat")
local config = require("findls.config")
local project = require("findls.project")
local report = require("findls.report")

---@class findls.Request
---@field buffer integer picks the project
---@field method string
---@field params table
---@field on_result fun(result: any)
---@field on_error? fun(message: string) by default the user is told
---@field on_files? fun(files: table[]) takes the results as they are found
---@field id? integer

---@class findls.Server
---@field root string
---@field documents findls.Documents
---@field pending table<string, findls.Request> by token
---@field client? table once it is initialized
---@field features? string[] what it can do that the first release could not
---@field crashes integer
---@field started integer
---@field id? integer of its client
---@field failure? string why it is not running

local M = {}

---@type table<string, findls.Server>
M.running = {}

-- A server is started again unless it ends this often, each time within so many seconds.
local max_crashes, crash_window = 5, 60
local tokens = 0

---Tells the rest of the plugin, and the user's autocommands, that answers may have changed.
local function announce_change()
  vim.api.nvim_exec_autocmds("User", { pattern = "FindlsChanged", modeline = false })
end

---@param request findls.Request
---@param message string
local function fail(request, message)
  (request.on_error or report.warn)((message:gsub("^query%.%a+: ", "")))
end

---@param server findls.Server
---@param token string
local function send(server, token)
  local request = server.pending[token]
  -- A special buffer, such as the quickfix list, must stay out of a search of the project.
  local named = request.params.textDocument or (request.params.scope or {}).uris
  server.documents:sync(named and request.buffer)
  local params = vim.tbl_extend("force", request.params, { partialResultToken = request.on_files and token })
  if not vim.tbl_contains(server.features, "clip") then
    params = clip.without(request.method, params)
  end
  request.id = select(2, compat.call(server.client, "request", request.method, params, function(err, result)
    if server.pending[token] then
      server.pending[token] = nil
      if err then
        fail(request, err.message)
      else
        request.on_result(result ~= vim.NIL and result or nil)
      end
    end
  end))
end

---@param server findls.Server
---@return table<string, function>
local function handlers(server)
  return {
    ["$/progress"] = function(err, params, context)
      if not tostring(params.token):find("^results/") then
        return vim.lsp.handlers["$/progress"](err, params, context)
      elseif server.pending[params.token] then
        server.pending[params.token].on_files(params.value.files)
      end
    end,
    ["window/showMessage"] = function(_, params)
      vim.notify(params.message, params.type <= 2 and vim.log.levels.WARN or vim.log.levels.INFO)
    end,
    ["findls/filesChanged"] = announce_change,
    ["findls/resync"] = function(_, params)
      server.documents:distrust(params.uri)
      announce_change()
    end,
  }
end

local start

---@param server findls.Server
local function on_exit(server)
  server.documents:distrust()
  if vim.v.exiting ~= vim.NIL then
    return
  end
  local successor = { failure = "the server was stopped" }
  if M.running[server.root] == server then
    -- One that never got to answer will not do better next time.
    local recent = os.time() - server.started < crash_window and server.crashes or 0
    successor = start(server.root, server.client and recent + 1 or max_crashes)
  end
  for token, request in pairs(server.pending) do
    if successor.failure or request.on_files then -- a stream cannot start over halfway
      fail(request, successor.failure or "the server ended, and is starting again")
    else
      successor.pending[token] = request
    end
  end
  server.pending = {}
end

---@param root string
---@param crashes integer
---@return findls.Server
function start(root, crashes)
  local server, command = { root = root, pending = {}, crashes = crashes, started = os.time() }, config.options.cmd
  server.documents = Documents.new(root, function(method, params)
    compat.call(server.client, "notify", method, params)
  end)
  M.running[root] = server
  if vim.fn.executable(command) == 0 then
    server.failure = ("cannot run %s. Put findls on the PATH, or give its path as cmd in setup()"):format(command)
  elseif crashes >= max_crashes then
    server.failure = ("%s keeps ending. See %s, then run :FindlsRestart"):format(command, vim.lsp.get_log_path())
  end
  if server.failure then
    report.warn(server.failure)
    return server
  end
  server.id = compat.start({
    name = "findls",
    cmd = { command, "serve" },
    root_dir = root,
    init_options = config.options.settings,
    -- Buffers count in bytes. Neovim's client converts nothing for us, so this holds in 0.7 too.
    capabilities = { general = { positionEncodings = { "utf-8" } }, experimental = { findls = true } },
    handlers = handlers(server),
    on_init = function(client, result)
      local experimental = result.capabilities.experimental or {}
      server.features = type(experimental.findls) == "table" and experimental.findls.features or {}
      server.client = client
      for token in pairs(server.pending) do
        send(server, token)
      end
      if crashes > 0 then
        announce_change()
      end
    end,
    on_exit = vim.schedule_wrap(function()
      on_exit(server)
    end),
  })
  return server
end

---@param buffer integer
---@return findls.Server
function M.ensure(buffer)
  local root = project.root(buffer)
  return M.running[root] or start(root, 0)
end

function M.stop_all()
  local stopping = M.running
  M.running = {}
  for _, server in pairs(stopping) do
    local client = server.id and vim.lsp.get_client_by_id(server.id)
    if client then
      compat.call(client, "stop")
    end
  end
end

---@param request findls.Request
---@return fun() cancel after which none of the request's functions is called
function M.request(request)
  local server = M.ensure(request.buffer)
  tokens = tokens + 1
  local token = "results/" .. tokens
  if server.failure then
    fail(request, server.failure)
  else
    server.pending[token] = request
    if server.client then
      send(server, token)
    end
  end
  return function()
    local current = M.running[server.root] or server
    if current.pending[token] and current.client and request.id then
      compat.call(current.client, "cancel_request", request.id)
    end
    server.pending[token], current.pending[token] = nil, nil
  end
end

return M
