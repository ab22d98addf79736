-- What edits in a buffer of results do to the files.
local e = dofile(vim.fn.fnamemodify(vim.env.SCRIPT, ":h") .. "/editor.lua")
e.start({}, { init = "vim.cmd('filetype plugin on')" })
local save, modified = ":silent wall<CR>", "vim.bo.modified"

---Opens the results of a search in some new files.
local function open(files, arguments)
  e.command("silent %bwipeout!")
  for _, name in ipairs(vim.fn.readdir(".")) do
    os.remove(name)
  end
  for name, text in pairs(files) do
    e.write(name, text)
  end
  e.type((":FindlsEdit %s<CR>"):format(arguments))
  e.expect("vim.bo.filetype", "findlsresults")
end

-- Keys do what they do in the file itself.
local text = "one\n  two\n\nthree | 3: four\nfive\n"
for _, keys in ipairs({
  "I# <Esc>", "3>>", "ccnew<Esc>", "yyp", "onew<Esc>", "Onew<Esc>", "J", "ddp", "jjSnew<CR>line<Esc>", "Vjj:sort!<CR>", "!Gtr a-z A-Z<CR>",
  ":%s/|/||/<CR>", ":%s/:/::/<CR>", [[:%s/\d/10/<CR>]], [[:%s/e/,\r/<CR>]], "cc#1 == a,b<Esc>", "cc#1 2: two<Esc>",
}) do
  open({ ["a,b"] = text }, "-C9 one")
  e.write("plain", text)
  e.type(keys .. ":write<CR>" .. ((keys == "J" or keys == "ddp") and "y" or ""))
  e.expect(modified, false)
  e.type(":split plain<CR>" .. keys .. save)
  e.expect_files({ ["a,b"] = e.read("plain") })
end

-- Comments and indents are those of each source.
open({ ["a.lua"] = "hit\n", ["b.py"] = "hit\n" }, "hit")
e.expect("vim.bo.commentstring", e.has("--"))
e.type(":global/hit/normal >><CR>" .. save)
e.expect_files({ ["a.lua"] = "\thit\n", ["b.py"] = "    hit\n" })
if vim.fn.has("nvim-0.10") == 1 then
  e.type("2GgccGgcc" .. save)
  e.expect_files({ ["a.lua"] = "\t-- hit\n", ["b.py"] = "    # hit\n" })
  open({ ["a.lua"] = "hit\n", ["b.lua"] = "hit\n" }, "hit")
  e.type("gggcG" .. save)
  e.expect_files({ ["a.lua"] = "-- hit\n", ["b.lua"] = "-- hit\n" })
  e.expect(modified, false)
end

-- A line added above a file's first row goes into that file. Headings and gaps stay out of files.
open({ a = "hit 1\n2\n3\nhit 4\n", b = "hit 5\n" }, "-C0 hit")
e.type("4Gobelow<Esc>GOtop<Esc>2GgJ" .. save .. "ggAtyped<Esc>" .. save)
e.expect_files({ a = "hit 1\n2\n3\nhit 4\nbelow\n", b = "top\nhit 5\n" })
e.expect(e.last_said, e.has("text on a heading or a gap belongs to no file"))
e.expect(modified, true)

-- A line added under a gap does not end up above the lines that are not shown.
open({ a = "hit 1\n2\n3\nhit 4\n" }, "-C0 hit")
e.type("GOabove<Esc>" .. save)
e.expect(modified, false)
e.command("silent wall")
e.expect_files({ a = "hit 1\n2\n3\nabove\nhit 4\n" })

-- Lines that a command has shuffled between files are not written.
open({ a = "hit z\n", b = "hit y\n" }, "hit")
e.type(":%sort<CR>" .. save)
e.expect(e.last_said, e.has("nothing was written: an edit has mixed the lines of several places"))
e.type("u:%!tr h s<CR>" .. save)
e.expect_files({ a = "sit z\n", b = "sit y\n" })

-- A write asks before it deletes, and keeps the undo history.
local debug = { a = "DEBUG 1\nkeep\r\nDEBUG 2\r\nlast\n", b = "first\nDEBUG 3" }
open(debug, "DEBUG")
e.type(":global/DEBUG/delete<CR>:write<CR>c")
e.expect(e.last_said, e.has("nothing was written: cancelled"))
e.expect(modified, true)
e.type(save .. "y")
e.expect_files({ a = "keep\r\nlast\n", b = "first" })
e.expect(modified, false)
e.type("u" .. save)
e.expect_files(debug)
e.type("<C-r>" .. save .. "n")
e.expect(modified, false)
e.type("2GA!<Esc>" .. save)
e.expect_files({ a = "DEBUG 1\nkeep!\r\nDEBUG 2\r\nlast\n", b = debug.b })

-- A write counts each line that it adds or deletes, and does not repeat the notices of the search.
open({ a = "caf\233\nhit 1\nhit 2\nhit 3\nend\n" }, "hit")
e.expect(e.last_said, e.has("is not UTF-8"))
for _, keys in ipairs({ "3dd:write<CR>y", "u:write<CR>", "Goa<CR><CR>b<Esc>:write<CR>" }) do
  e.lua("said = {}")
  e.type(keys)
  e.expect("said", { "findls: changed 3 lines in 1 buffer; :wall writes it" })
end

-- ZZ and a mapping ask too.
e.lua([[vim.keymap.set("n", "<F2>", "<Cmd>write<CR>") vim.keymap.set("n", "<F3>", function() vim.cmd("write") end)]])
for _, keys in ipairs({ "ZZ", "<F2>", "<F3>", ":update<CR>" }) do
  open({ a = "hit\nkeep\n" }, "hit")
  e.type("dd" .. keys .. "y")
  e.expect("vim.fn.getbufline('^a$', 1, '$')", { "keep" })
end

-- A write that the user did not ask for never asks or deletes, and writes the rest.
for _, keys in ipairs({
  ":autocmd InsertLeave <lt>buffer> ++nested silent write<CR>i<Esc>",
  ":lua vim.defer_fn(function() vim.cmd('write') end, 0)<CR>",
  ":set autowrite<CR>:silent !true<CR>:set noautowrite<CR>",
  ":autocmd BufLeave <lt>buffer> ++nested update<CR>:wincmd p | wincmd p<CR>",
}) do
  open({ a = "hit\nkeep\n" }, "hit")
  e.keys("ddA!<Esc>" .. keys)
  e.expect(e.last_said, e.has("1 line not deleted"))
  e.command("silent wall") -- a script's write is automatic too
  e.expect_files({ a = "hit\nkeep!\n" })
  e.expect(modified, true)
end

-- With auto save, a row that is backspaced away leaves its line as it was.
open({ a = "keep\nhit\n" }, "hit")
e.command("autocmd TextChangedI <buffer> ++nested silent write")
e.type("A")
for _, want in ipairs({ "hi", "h" }) do
  e.keys("<BS>")
  e.expect("vim.fn.getbufline('^a$', 2)", { want })
end
e.type("<BS>")
e.keys("<BS>")
e.expect(e.last_said, e.has("1 line not deleted"))
e.expect("vim.fn.getbufline('^a$', 1, '$')", { "keep", "hit" })
e.type("<Esc>")

-- An added line is there once, whatever becomes of the row above it.
open({ a = "top\nhit\nend\n" }, "hit")
e.type("onew<Esc>" .. save .. "kddAer<Esc>" .. save .. "n")
e.expect_files({ a = "top\nhit\nnewer\nend\n" })

-- Deleted context does not move an edit to another line.
open({ a = "a\nb\ntries = 3\nkeep()\n" }, "tries")
e.type(":vglobal/tries/delete<CR>:%s/3/4/<CR>" .. save .. "n")
e.expect_files({ a = "a\nb\ntries = 4\nkeep()\n" })

-- An equal line that has slid into a row's place is not taken for it, before or after a first write.
local function func(name)
  return ("func %s() {\n\t%s()\n\treturn nil\n} // %s\n"):format(name, name, name)
end
open({ a = func("a") .. func("b") }, "-C3 func a")
e.write("a", func("b"))
e.type(":%s/nil/err/<CR>" .. save)
e.expect_files({ a = func("b") })
e.expect(e.screen(4), e.has("return err not written"))
e.expect(modified, true)
open({ a = func("a") }, "-C3 func a")
e.type("A // first<Esc>" .. save)
local moved = func("b") .. e.read("a")
e.write("a", moved)
e.type(":%s/nil/err/<CR>" .. save)
assert(vim.startswith(e.read("a"), func("b")), e.read("a"))
e.expect(modified, e.read("a") == moved)

-- A partial write says what was written, and a deleted file stays deleted. Reading again shows only what the files hold.
open({ a = "hit\n", b = "hit\n" }, "hit")
os.remove("b")
e.type(":%s/hit/hit!/<CR>" .. save)
e.expect(e.last_said, e.has("changed 1 line in 1 buffer"))
e.expect_files({ a = "hit!\n", b = false })
e.type(":edit!<CR>")
e.expect(e.lines, { "", "hit!" })
e.type("GA?<Esc>" .. save .. "uu" .. save)
e.expect_files({ a = "hit!\n", b = false })
e.type("<C-r>" .. save)
e.expect_files({ a = "hit!?\n", b = false })

-- A row of a file with a lone CR can be copied, and a line with a CR is not split.
open({ cr = "a\rb hit\nend\n" }, "hit")
e.type("yyp" .. save .. "GA<C-v><C-m>x<Esc>" .. save)
e.expect(e.last_said, e.has("a line has a CR"))
e.expect_files({ cr = "a\rb hit\na\rb hit\nend\n" })

-- One :wall asks about each buffer of results, and <CR> follows the lines that a write has moved.
open({ a = "hit\nkeep\n", b = "top\nmiss\nend\n" }, "hit")
e.type("dd:FindlsEdit miss<CR>dd" .. save .. "yy")
e.expect_files({ a = "keep\n", b = "top\nend\n" })
e.type("G<CR>")
e.expect(e.place, { "b", 2, 1, "n" })

-- No buffers stay behind.
local many = { cr = "a\rb hit\n" }
for i = 1, 30 do
  many["file" .. i] = "hit\n"
end
open(many, "hit")
e.expect("#" .. e.loaded, 2)
e.type(":%s/hit/miss/<CR>:write<CR>")
e.expect("#" .. e.loaded, 33)
e.type(save)
e.expect("#" .. e.loaded, 2)
e.type("u" .. save)
e.expect_files(many)
