local e = dofile(vim.fn.fnamemodify(vim.env.SCRIPT, ":h") .. "/editor.lua")
local pattern = [[a|b %"c' #]]
e.start({ ["closed"] = "😀 " .. pattern .. "\r\n", ["cr"] = "x\ry " .. pattern .. "\n", ["edited"] = "", ["latin"] = "caf\233 -w\n" })

e.command("edit edited")
for _ = 1, 2 do
  e.lua("vim.api.nvim_buf_set_lines(0, 0, -1, true, { 'x\\r\\255' .. ... })", pattern)
  e.command("new")
end
e.lua("vim.api.nvim_set_current_line(...)", pattern)
e.command("FindlsGrep " .. pattern)
e.expect(e.quickfix, { "closed:1:6", "cr:1:5", "edited:1:4", ":1:4", ":1:1" })
e.command("cclose | only | FindlsGrep -g lat* -- -w")
e.expect(e.quickfix, { "latin:1:7" })
e.expect(e.said, e.has("latin is not UTF-8"))
e.command("cclose | FindlsGrep --regex (")
e.expect(e.said, e.has("missing closing )"))
e.expect("vim.fn.getcompletion('FindlsGrep --within=c', 'cmdline')", { "--within=code", "--within=comment" })

-- After any edits, the server's lines are the buffer's.
e.command("edit! random")
local edits = { "ia b<CR>c<Esc>", "dd", "yyP", "J", "u", "<C-r>", "ggdG", "Gox<Esc>", "gg", "j", "2dd", "ccé<C-v><C-m>z<Esc>",
  ":%s/a/a\\r/e<CR>", "x" }
math.randomseed(1)
for round = 1, 60 do
  for _ = 1, math.random(4) do
    e.lua("vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(..., true, true, true), 'ntx', false)", edits[math.random(#edits)])
  end
  local want = {}
  for number, line in ipairs(e.lua("return " .. e.lines)) do
    want[number] = ("random:%d:%d"):format(number, #line:gsub("\r$", "") + 1)
  end
  e.command(("FindlsGrep -g random --regex (?:%d){0}$"):format(round))
  e.expect("vim.fn.getqflist({ title = 1 }).title", e.has(("(?:%d)"):format(round)))
  e.expect(e.quickfix, want)
  e.command("cclose")
end

-- A renamed buffer leaves its old name, and an unloaded one shows its file again.
e.command("buffer edited | file renamed")
e.command("FindlsGrep -g edited -g renamed a|b")
e.expect(e.quickfix, { "renamed:1:4" })
e.command("cclose | bdelete! renamed | FindlsGrep -g edited -g renamed a|b")
e.expect(e.quickfix, {})
