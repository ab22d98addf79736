local e = dofile(vim.fn.fnamemodify(vim.env.SCRIPT, ":h") .. "/editor.lua")
local function utf16(text)
  return "\255\254" .. text:gsub(".", "%0\0")
end
local function files(old, title)
  return {
    ["bom"] = "\239\187\191" .. old .. "\r\n" .. title .. "\r\n", ["cp1252"] = "\128 caf\233 " .. old, ["utf16"] = utf16(old .. "\n"),
    ["cr"] = "a\rb " .. old .. "\n", ["stray"] = "éöñ \255\n" .. old .. "\n", ["mixed"] = "a\r\n" .. old .. "\r\nb\n",
  }
end
e.start(vim.tbl_extend("error", files("old", "Old"), { changing = "old\n", buffer = "a/b a/b\na/b\n\n\n" }))

e.command("edit buffer")
e.keys("Ax<Esc>:1FindlsReplace --regex /(a)\\/b/$1\\n/<CR>")
e.expect(e.floats .. "[1]", e.has("Replace 2 results in 1 file?"))
e.keys("q")
e.expect(e.floats, {})
e.keys(":<Up><CR>")
e.expect(e.floats .. "[1]", e.has("1 a/ba↵ a/bx"))
e.keys("y")
e.expect(e.lines, { "a", " a", "x", "a/b", "", "" })
e.keys("u")
e.expect(e.lines, { "a/b a/bx", "a/b", "", "" })
e.keys(":FindlsReplace --regex ,^$\\n,<CR>")
e.expect("#" .. e.floats, 1)
e.keys("<CR>")
e.expect(e.lines, { "a/b a/bx", "a/b" })

e.command("FindlsReplace! --preserve-case /old/newer/")
e.expect(e.floats .. "[1]", e.has("Replace 8 results in 7 files?"))
e.write("changing", "moved old\n")
e.keys("y")
e.expect(e.said, e.has("left alone:\nchanging has changed"))
e.expect(e.said, e.has("replaced 7 results in 6 buffers"))
e.command("silent wall")
for name, want in pairs(vim.tbl_extend("error", files("newer", "Newer"), { changing = "moved old\n" })) do
  assert(e.read(name) == want, ("%s: got %q, want %q"):format(name, e.read(name), want))
end

-- An empty match has no text to check, and here would split a character.
e.write("ends", "abc\n")
e.command("FindlsReplace! -g ends --regex /$/;/")
e.expect("#" .. e.floats, 1)
e.write("ends", "ééé\n")
e.keys("y")
e.expect(e.said, e.has("ends has changed"))

-- A range has its last line break, and nothing of the line after.
e.command("enew | call setline(1, ['a', 'b', 'c', 'd'])")
e.keys("Vj:FindlsReplace --regex /^/#/<CR>")
e.expect(e.floats .. "[1]", e.has("Replace 2 results"))
e.keys("y:2,3FindlsReplace --regex /.+\\n//<CR>")
e.expect("#" .. e.floats, 1)
e.keys("y")
e.expect(e.lines, { "#a", "d" })

-- Line breaks that a group carries over keep their kind.
e.write("both.eol", "a\r\nb\nc\n")
e.write("dos.eol", "a\r\nb\r\n")
e.command("FindlsReplace! -g *.eol --regex /a\\nb/[$0]/")
e.expect("#" .. e.floats, 1)
e.keys("y")
e.expect("vim.fn.getbufline('both.eol', 1, '$')", { "[a\r", "b]", "c" })
e.expect("vim.fn.getbufline('dos.eol', 1, '$')", { "[a", "b]" })

-- A buffer is not given text that it could not write.
e.command("FindlsReplace! -g cp1252 /newer/日/")
e.expect("#" .. e.floats, 1)
e.keys("y")
e.expect(e.said, e.has("cp1252 is in cp1252, which lacks"))
e.command("FindlsReplace! -g cp1252 /newer/€ñ/")
e.expect("#" .. e.floats, 1)
e.keys("y")
e.expect("vim.fn.getbufline('cp1252', 1)", { "€ café €ñ" })
