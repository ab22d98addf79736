-- :FindlsReplace!: dropping from its list, its quickfix list, and :FindlsUndo.
local e = dofile(vim.fn.fnamemodify(vim.env.SCRIPT, ":h") .. "/editor.lua")
local files = { a = "old old\nold\n", b = "x\r\nold\ny", c = e.encode("café € old\n", "cp1252"), d = e.encode("old\r\n", "utf-16") }
e.start(files)
local list = e.floats .. "[1]"

e.type(":FindlsUndo<CR>")
e.expect(e.last_said, e.has("there is no :FindlsReplace! to undo"))

-- Matches and files are dropped, and come back.
e.type(":FindlsReplace! /old/newer/<CR>/^a$<CR>dd")
e.expect(list, e.has("Replace 3 results in 3 files? 3 dropped"))
e.type("u")
e.expect(list, e.has("Replace 6 results in 4 files?"))
e.type("jVjd")
e.expect(list, e.has("Replace 4 results in 4 files? 2 dropped"))
e.type("ujdd/^d$<CR>ddy")
e.expect(e.last_said, e.has("replaced 4 results in 3 buffers, not yet written"))
e.expect(e.quickfix, { "a:1:1", "a:2:1", "b:2:1", "c:1:11" })
e.expect("vim.fn.getqflist()[1].text", "newer old")

-- Before a write, the undo leaves nothing to write.
e.type(":FindlsUndo<CR>")
e.expect(e.last_said, "findls: undid the replacement in 3 files")
e.expect("{ #vim.fn.getbufinfo({ bufmodified = 1 }), vim.fn.getbufline('^a$', 1) }", { 0, { "old old" } })
e.expect(e.quickfix, {})

-- After one, it restores the disk, also where the buffer has gone, and runs no formatter.
e.type([[:FindlsReplace! --regex /old/1\n22/<CR>y:silent wall<CR>]])
e.expect(e.quickfix, { "a:1:1", "a:2:4", "a:4:1", "b:2:1", "c:1:11", "d:1:1" })
e.expect_files({ a = "1\n22 1\n22\n1\n22\n" })
e.command("bwipeout b c | bunload d | autocmd BufWritePre * call setline(1, 'formatted')")
e.type(":FindlsUndo<CR>:autocmd! BufWritePre<CR>")
e.expect(e.last_said, "findls: undid the replacement in 4 files")
e.expect_files(files)

e.type(":silent bunload a<CR>:FindlsReplace! /old/new/<CR>y:FindlsUndo<CR>")
e.expect(e.last_said, "findls: undid the replacement in 4 files")

-- A file that has got its earlier text back some other way does not count as undone. The list opens on its first match.
e.type(":FindlsReplace! /old/new/<CR>ddy:silent wall<CR>")
e.expect_files({ a = "old new\nnew\n" })
e.write("b", files.b)
e.type(":FindlsUndo<CR>")
e.expect(e.last_said, "findls: undid the replacement in 3 files; 1 file no longer had it")
e.expect_files(files)

-- What has changed since is named, and can be tried again. Unsaved edits from before stay unsaved.
e.type(":edit a<CR>Amine<Esc>:FindlsReplace! /old/new/<CR>y:buffer b<CR>A!<Esc>:buffer c<CR>:silent write<CR>:buffer d<CR>:silent write<CR>:enew<CR>")
e.write("c", "theirs\n")
os.remove("d")
e.type(":FindlsUndo<CR>")
for _, part in ipairs({ "in 1 file", "b has changed since", "c has changed since", "d has been deleted", "still needs writing:\na" }) do
  e.expect(e.last_said, e.has(part))
end
e.expect("vim.fn.getbufline('^a$', 1, '$')", { "old oldmine", "old" })
e.type(":buffer b<CR>u:FindlsUndo<CR>")
e.expect(e.lines, { "x\r", "old", "y" })
e.expect_files({ a = files.a, b = files.b, c = "theirs\n", d = false })

-- A file past the end of the list can be dropped too.
e.write("long.big", ("hit\n"):rep(1001))
e.write("more.big", "hit\n")
e.type(":FindlsReplace! /hit/x/<CR>")
e.expect(list, e.has("more.big with 1 result not listed"))
e.type("Gddy")
e.expect(e.last_said, e.has("replaced 1001 results in 1 buffer"))
