-- A quiet start, and messages that need no key to dismiss them.
local e = dofile(vim.fn.fnamemodify(vim.env.SCRIPT, ":h") .. "/editor.lua")
local home = vim.fn.getcwd()
local files = {
  [".git/HEAD"] = "", notes = "hit\n", ["plain/a"] = "hit\n", ["plain/b"] = "hit\n", ["marked/.git/HEAD"] = "", ["marked/c"] = "hit\n",
  ["marked/" .. ("long name "):rep(20)] = "caf\233 hit\n",
}
local messages = "vim.trim(vim.fn.execute('messages'))"

local function start(folder, init)
  e.start(files, { setup = false, notify = false, env = { HOME = home }, cwd = home .. folder, init = init })
end

local indexed = [[(function()
  local answer = require("findls.server").await({ root = require("findls.common.project").root(0), method = "findls/status", params = {} })
  return answer.files
end)()]]

-- Loading the plugin runs only what defines it.
start("", [[
  local loaded = vim.tbl_keys(package.loaded)
  vim.cmd("runtime plugin/findls.lua")
  _G.added = vim.tbl_filter(function(name) return not vim.tbl_contains(loaded, name) end, vim.tbl_keys(package.loaded))
  table.sort(added)
]])
e.expect("added", { "findls", "findls.commands", "findls.common.config" })

-- The home folder is no project, even with a repository of dotfiles.
e.command("edit notes")
e.expect("require('findls').statusline()", "1 in 1 buffer")
e.expect(messages, "")
e.keys(":FindlsGrep hit<CR>")
e.expect(e.quickfix, { "notes:1:1" })
e.expect("table.concat(" .. e.floats .. ")", e.has("home folder"))
e.command("cclose | edit marked/c")
e.expect(indexed, 2)
e.stop()

-- A folder that is not marked is indexed at its first search.
start("/plain")
e.command("edit a")
e.expect("require('findls').statusline()", "1 in 1 buffer")
e.keys(":FindlsFind hit<CR><CR>")
e.expect(e.marks("FindlsCurrent", "a"), { "0:0-3" })
e.expect(indexed, 0)
e.keys(":FindlsGrep hit<CR>")
e.expect(e.quickfix, { "a:1:1", "b:1:1" })
e.command("cclose")
e.expect("require('findls').statusline()", "2 in 2 files")
e.stop()

-- A marked one is indexed at once. A long notice stays in sight, and in the history.
start("/marked")
e.expect("#vim.tbl_keys(package.loaded['findls.server'] and require('findls.server').running or {})", 1)
e.expect(indexed, 2)
e.keys(":FindlsGrep hit<CR>")
e.expect("table.concat(" .. e.floats .. "):gsub('%s+', ' ')", e.has("is not UTF-8"))
e.expect(messages, e.has("2 results in 2 files"))
e.keys("j")
e.expect(e.floats, {})

-- A client that the user's config starts is another one, and the plugin's text stays right.
e.command("cclose | edit c")
if vim.lsp.enable then -- the manual's own snippet
  e.lua(e.read(e.plugin .. "/../docs/other-editors.md"):match("```lua\n(.-)```"))
  e.command("set filetype=text")
else
  e.lua([[vim.lsp.buf_attach_client(0, vim.lsp.start_client({ name = "findls", cmd = { "findls" }, root_dir = vim.fn.getcwd() }))]])
end
e.keys("ohit<Esc>:FindlsGrep -g c hit<CR>")
e.expect(e.quickfix, { "c:1:1", "c:2:1" })
e.expect("#vim.tbl_filter(function(client) return client.name == 'findls' end, (vim.lsp.get_clients or vim.lsp.get_active_clients)())", 1)
e.stop()

-- A missing server is reported only to a user who asks for something.
start("/marked", "vim.env.PATH = ''")
e.expect("package.loaded['findls.server'] and select(2, next(require('findls.server').running)).failure", e.has("cannot run"))
e.expect(messages, "")
e.keys(":FindlsGrep hit<CR>")
e.expect(messages, e.has("cannot run findls"))
