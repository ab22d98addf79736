local e = dofile(vim.fn.fnamemodify(vim.env.SCRIPT, ":h") .. "/editor.lua")
e.start({ ["one/.git/HEAD"] = "", ["one/a"] = "hit\n", ["two/.git/HEAD"] = "", ["two/b"] = "hit\n" })

e.command("edit one/a | FindlsGrep hit")
e.expect(e.quickfix, { "one/a:1:1" })
e.command("cclose | edit two/b | FindlsGrep hit")
e.expect(e.quickfix, { "two/b:1:1" })
e.command("cclose")

-- Killed with a request on its way, it comes back and knows the unsaved text.
e.keys("ohit<Esc>")
e.expect(e.lines, { "hit", "hit" })
e.lua("vim.cmd('FindlsGrep hit'); vim.loop.kill(..., 'sigkill')", e.freeze_server())
e.expect(e.quickfix, { "two/b:1:1", "two/b:2:1" })
e.command("cclose")

-- A document that the server no longer trusts is opened anew.
e.lua([[
  _G.changed = false
  vim.api.nvim_create_autocmd("User", { pattern = "FindlsChanged", callback = function() changed = true end })
  local server = require("findls.server").ensure(require("findls.common.project").root(0))
  server.documents.notify("textDocument/didChange", { textDocument = { uri = vim.uri_from_bufnr(0) } })
]])
e.expect("changed", true)
e.command("FindlsGrep it")
e.expect(e.quickfix, { "two/b:1:2", "two/b:2:2" })

-- A request that a restart cuts off is not dropped in silence.
e.command("cclose")
e.lua("vim.cmd('FindlsGrep h'); vim.cmd('FindlsRestart'); vim.loop.kill(..., 'sigkill')", e.freeze_server())
e.expect(e.said, e.has("the server was stopped"))
e.command("FindlsGrep hi")
e.expect(e.quickfix, { "two/b:1:1", "two/b:2:1" })

e.command("cclose | checkhealth findls")
e.expect("table.concat(" .. e.lines .. ", '\\n')", e.has("two: ready, 1 files"))
e.command("help findls-replace")
e.expect("vim.fn.expand('%:t')", "findls.txt")

-- A server that lacks what the plugin needs is refused, and not started again.
e.lua([[
  local compat = require("findls.common.compat")
  local start = compat.start
  _G.starts = 0
  function compat.start(config)
    local on_init = config.on_init
    function config.on_init(client, result)
      result.capabilities.experimental.findls.features = { "excerpts", "writeBack" }
      on_init(client, result)
    end
    starts = starts + 1
    return start(config)
  end
]])
e.command("buffer two/b")
e.lua("require('findls.server').stop_all()")
for _ = 1, 2 do
  e.lua("said = {}")
  e.type(":FindlsGrep hit<CR>")
  e.expect("said", { "findls: findls is too old for this plugin. Update it, then run :FindlsRestart" })
end
e.expect("starts", 1)

e.lua("require('findls').setup({ cmd = 'no-such-findls' })")
e.command("FindlsGrep hit")
e.expect(e.said, e.has("cannot run no-such-findls. Put findls on the PATH"))
e.expect("select(2, pcall(require('findls').setup, { colour = 1 }))", "findls: there is no option colour")
