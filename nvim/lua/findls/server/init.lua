-- One findls process for each project, started when needed and again after a crash.
local Documents = require("findls.server.documents")
local buffers = require("findls.common.buffers")
local compat = require("findls.common.compat")
local config = require("findls.common.config")
local project = require("findls.common.project")
local report = require("findls.ui.report")
local typeahead = require("findls.common.typeahead")

---@class findls.Request
---@field buffer? integer the buffer that the request is about, if any
---@field extra_buffers? integer[] other buffers whose text the request needs, even if they are hidden
---@field root? string the project, by default that buffer's
---@field is_background? boolean the user did not ask for the request, so it starts no indexing
---@field method string
---@field params table
---@field on_result? fun(result: any)
---@field on_error? fun(message: string) by default the user is told
---@field on_files? fun(files: table[]) takes the results as they are found
---@field id? integer

---@class findls.Server
---@field root string
---@field has_folder boolean without a workspace folder the server knows only buffers, and indexes nothing
---@field documents findls.Documents
---@field pending table<string, findls.Request> by token
---@field client? table Neovim's client, once the server is initialized
---@field crashes integer
---@field started integer
---@field id? integer the client's
---@field failure? string why the server is not running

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
---@param request findls.Request
---@return boolean
local function needs_folder(server, request)
  local scope = request.params.scope or {}
  if request.buffer or request.is_background or not request.params.query or request.params.query.pattern == "" then
    return false
  end
  return not scope.uris or vim.tbl_contains(scope.uris, vim.uri_from_fname(vim.fn.fnamemodify(server.root, ":p")))
end

---@param server findls.Server
---@param token string
local function send(server, token)
  local request = server.pending[token]
  local params = request.params
  if not server.has_folder and needs_folder(server, request) then
    server.has_folder = true
    local added = { { uri = vim.uri_from_fname(server.root), name = server.root } }
    compat.call(server.client, "notify", "workspace/didChangeWorkspaceFolders", { event = { added = added, removed = {} } })
  end
  if not (request.buffer or request.is_background) then
    -- The server cannot always tell that a text was outdated before it arrived: not with a lone CR or a guessed encoding.
    for _, window in ipairs(vim.api.nvim_list_wins()) do
      buffers.refresh(vim.fn.winbufnr(window))
    end
  end
  local names_files = params.locations or params.rows or (params.scope or {}).uris -- such files may be beyond the project
  server.documents:sync(vim.list_extend({ request.buffer }, request.extra_buffers or {}), not request.buffer and names_files ~= nil)
  params = vim.tbl_extend("force", params, { partialResultToken = request.on_files and token })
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
    ["$/progress"] = function(_, params)
      if server.pending[params.token] then
        server.pending[params.token].on_files(params.value.files)
      end
    end,
    ["window/showMessage"] = function(_, params)
      report.say(params.message:gsub("^findls: ", ""), params.type <= 2 and vim.log.levels.WARN or vim.log.levels.INFO)
    end,
    ["findls/filesChanged"] = announce_change,
    ["findls/resync"] = function(_, params)
      server.documents:invalidate(params.uri)
      announce_change()
    end,
  }
end

---On macOS the server has no watcher of its own. Neovim's is cheap there, but covers only the folders that it starts with.
---@param server findls.Server
---@return boolean
local function can_watch(server)
  return server.has_folder and vim.fn.has("mac") == 1 and vim.fn.has("nvim-0.10") == 1
end

local start

---@param server findls.Server
local function on_exit(server)
  server.documents:invalidate()
  if vim.v.exiting ~= vim.NIL then
    return
  end
  local successor = { failure = server.failure or "the server was stopped" }
  if M.running[server.root] == server and not server.failure then
    -- A server that never got to answer will not do better next time.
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
  local command = config.options.cmd
  local server = { root = root, has_folder = project.is_marked(root), pending = {}, crashes = crashes, started = os.time() }
  server.documents = Documents.new(root, function(method, params)
    compat.call(server.client, "notify", method, params)
  end)
  M.running[root] = server
  if vim.fn.executable(command) == 0 then -- said only to a user who asks for something
    server.failure = ("cannot run %s. Put findls on the PATH, or give its path as cmd in setup()"):format(command)
    return server
  elseif crashes >= max_crashes then
    server.failure = ("%s keeps ending. See %s, then run :FindlsRestart"):format(command, compat.log_path())
    report.warn(server.failure)
    return server
  end
  server.id = compat.start({
    name = "findls.nvim", -- vim.lsp.enable("findls") would reuse a client of its name, and send each edit again
    cmd = { command, "serve" },
    root_dir = server.has_folder and root or nil,
    init_options = config.options.settings,
    -- Buffers count in bytes. Neovim's client converts nothing for us, so this holds in 0.7 too.
    capabilities = {
      general = { positionEncodings = { "utf-8" } },
      window = { workDoneProgress = false },
      workspace = { didChangeWatchedFiles = { dynamicRegistration = can_watch(server) } },
      experimental = { findls = true },
    },
    handlers = handlers(server),
    on_init = function(client, result)
      if client.id ~= server.id then -- :lsp restart has made this client, and on_exit has started another
        return compat.call(client, "stop")
      end
      local experimental = result.capabilities.experimental or {}
      if not vim.tbl_contains(type(experimental.findls) == "table" and experimental.findls.features or {}, "origins") then
        server.failure = ("%s is too old for this plugin. Update it, then run :FindlsRestart"):format(command)
        return compat.call(client, "stop") -- on_exit fails the requests
      end
      server.client = client
      for token in pairs(server.pending) do
        send(server, token)
      end
      if crashes > 0 then
        announce_change()
      end
    end,
    on_exit = vim.schedule_wrap(function(_, _, id)
      if id == server.id then
        on_exit(server)
      end
    end),
  })
  server.failure = not server.id and ("%s could not be started"):format(command) or nil
  return server
end

---@param root string
---@return findls.Server
function M.ensure(root)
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
  local server = M.ensure(request.root or project.root(request.buffer))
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

---@param request findls.Request with no callbacks
---@param on_answer fun(result: any, problem: string?)
---@return fun() cancel
function M.ask(request, on_answer)
  return M.request(vim.tbl_extend("force", request, {
    on_result = on_answer,
    on_error = function(message)
      on_answer(nil, message)
    end,
  }))
end

---Sends a request, and blocks until it is answered or CTRL-C is pressed.
---@param request findls.Request with no callbacks
---@return any result, string? problem
function M.await(request)
  local result, problem, done
  local cancel = M.ask(request, function(...)
    done, result, problem = true, ...
  end)
  if not typeahead.wait(function() return done end) then
    cancel()
    return nil, "cancelled"
  end
  return result, problem
end

return M
