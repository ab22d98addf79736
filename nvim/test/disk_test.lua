-- The disk wins over a buffer that the user has not changed, and an edit lands only on the text that it was made for.
local e = dofile(vim.fn.fnamemodify(vim.env.SCRIPT, ":h") .. "/editor.lua")
e.start({ [".git/HEAD"] = "", [".gitignore"] = "ignored\n", a = "nothing yet\n", b = "call old\n" })

-- A hidden buffer does not hide its file, in a list, a preview, a jump or a replacement.
e.type(":set noautoread | edit a | edit b<CR>:FindlsGrep nothing<CR>:cclose<CR>")
e.write("a", "\ndefine old\n")
e.type(":FindlsGrep nothing<CR>")
e.expect(e.quickfix, {})
e.type(":FindlsGrep old<CR>:cfirst<CR>:cclose<CR>")
e.expect(e.quickfix, { "a:2:8", "b:1:6" })
e.expect("vim.fn.getline('.')", "define old")
e.command("edit b")
e.write("a", "above\n\ndefine old\n")
e.keys(":FindlsLive define<CR>")
e.expect("table.concat(" .. e.floats .. ")", e.has("above"))
e.keys("<CR>")
e.expect(e.place, { "a", 3, 1, "n" })
e.command("edit b")
e.write("a", "define old\r\nand old\n")
e.type(":FindlsReplace! /old/new/<CR>y:silent wall<CR>")
e.expect_files({ a = "define new\r\nand new\n", b = "call new\n" })

-- Nor does one on screen, unless it has unsaved edits. One that has had them undone has none.
e.write("b", "new call\r\n")
e.type(":FindlsReplace! -g b /new/newer/<CR>y:silent wall<CR>")
e.expect_files({ b = "newer call\r\n" })
e.type("Ayours<Esc>:FindlsGrep yours<CR>:cclose<CR>")
e.expect(e.quickfix, { "b:1:11" })
e.type("u")
e.write("b", "theirs\n")
e.type(":FindlsGrep theirs<CR>:cclose<CR>")
e.expect(e.quickfix, { "b:1:1" })
e.write("b", "again theirs\n")
e.type(":FindlsReplace /theirs/ours/g<CR>:silent write<CR>")
e.expect_files({ b = "again ours\n" })

-- A deleted file is not listed or made again, and an ignored one that was once shown is left alone.
for _, name in ipairs({ "hidden", "shown", "late", "late-shown", "ignored" }) do
  e.write(name, "gone\n")
end
e.type(":edit ignored | edit hidden | edit shown | split late-shown<CR>:FindlsGrep gone<CR>:cclose<CR>")
os.remove("hidden")
os.remove("shown")
e.type(":FindlsGrep gone<CR>:cclose<CR>:FindlsReplace! /gone/back/<CR>")
e.expect(e.quickfix, { "late:1:1", "late-shown:1:1" })
os.remove("late")
os.remove("late-shown")
e.type("y:silent wall<CR>")
e.expect(e.last_said, e.has("nothing was replaced\nleft alone:\nlate has been deleted"))
e.expect_files({ hidden = false, shown = false, late = false, ["late-shown"] = false, ignored = "gone\n" })
e.command("silent %bwipeout!")

-- A file is rewritten while the list is open, keeping its size and time. An empty match has no old text to tell by.
for _, encoding in ipairs({ "utf-8", "utf-16" }) do
  for _, command in ipairs({ "enew", "edit same", "edit same | enew" }) do
    e.write("same", e.encode("ab\ncd\n", encoding))
    vim.loop.fs_utime("same", 1e9, 1e9)
    e.type((":%s<CR>:FindlsReplace! -g same --regex /$/;/<CR>"):format(command))
    e.write("same", e.encode("xy\nzw\n", encoding))
    vim.loop.fs_utime("same", 1e9, 1e9)
    e.type("y:silent wall<CR>:silent %bwipeout!<CR>")
    e.expect(e.last_said, e.has("same has changed"))
    e.expect_files({ same = e.encode("xy\nzw\n", encoding) })
  end
end

-- The same while a question is open.
e.write("asked", "one\n")
e.keys(":FindlsReplace! -g asked /one/two/c<CR>")
e.expect("vim.fn.bufname()", "asked")
e.expect(e.marks("FindlsCurrent", "asked"), { "0:0-3" })
os.remove("asked")
e.type("y:silent wall<CR>:silent %bwipeout!<CR>")
e.expect_files({ asked = false })

-- A file with a lone CR is searched as a buffer, which is reloaded first.
e.write("cr", "a\rb hit\n")
e.type(":FindlsGrep hit<CR>:cclose<CR>")
e.write("cr", "\na\rb\rc hit\r\n")
e.type(":FindlsReplace! /hit/miss/<CR>y:silent wall<CR>")
e.expect_files({ cr = "\na\rb\rc miss\r\n" })
e.expect(e.quickfix, { "cr:2:7" })

-- After a stray byte the server's columns are not the buffer's.
e.write("stray", "éöñ \255 ab cd\n")
e.type([[:FindlsReplace! -g stray --regex /(?=ab)/!/<CR>y:silent wall<CR>]])
e.expect(e.last_said, e.has("stray reads differently"))

-- The plugin's own SHA-256, for texts with a NUL, at each length of padding.
for length = 0, 130, 1 do
  local bytes = "\0" .. ("\255a"):rep(70):sub(1, length)
  e.write("bytes", bytes)
  local want = vim.fn.system(vim.fn.executable("sha256sum") == 1 and "sha256sum bytes" or "shasum -a 256 bytes"):sub(1, 64)
  assert(dofile(e.plugin .. "/lua/findls/common/sha256.lua")(bytes) == want, length)
end
