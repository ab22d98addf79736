local e = dofile(vim.fn.fnamemodify(vim.env.SCRIPT, ":h") .. "/editor.lua")
local function files(word, added)
  local function lines(ending)
    return "top" .. ending .. word .. (added and ending .. added or "")
  end
  return {
    bom = "\239\187\191" .. lines("\r\n") .. "\r\n", cp1252 = "\128 caf\233 " .. lines("\n"), cr = "a\rb " .. lines("\n") .. "\n",
    mixed = "\n" .. lines("\r\n") .. "\r\n", utf16 = "\255\254" .. (lines("\n") .. "\n"):gsub(".", "%0\0"),
  }
end
e.start(vim.tbl_extend("error", files("old"), { a = "1\n2\n3\nport 80\n5\n6\n7\n8\n9\nport 81\n", b = "port 82\n" }))
local modified = "vim.bo.modified"
local function buffer(name)
  return ("table.concat(vim.fn.getbufline(%q, 1, '$'), ',')"):format("^" .. name .. "$")
end

-- Each file keeps its encoding and line endings.
e.keys([[:FindlsEdit old<CR>:%s/old/new\radded/<CR>:write<CR>]])
e.expect(e.said, e.has("changed 10 lines in 5 buffers"))
e.expect(modified, false)
assert(e.read("bom") == files("old").bom)
e.command("silent wall | quit")
for name, want in pairs(files("new", "added")) do
  assert(e.read(name) == want, ("%s: got %q, want %q"):format(name, e.read(name), want))
end

-- It can be written again and again, and shows unsaved text.
e.command("edit b | call setline(1, 'port 83')")
e.keys(":FindlsEdit -C1 port<CR>")
e.expect(e.lines, { "", "3", "port 80", "5", "", "9", "port 81", "", "port 83" })
local function row(prefix, text)
  return vim.fn.exists("+statuscolumn") == 1 and prefix .. " " .. text or text .. " " .. prefix
end
for number, want in ipairs({ "a", row("3|", "3"), row("4:", "port 80"), row("5|", "5"), "..." }) do
  e.expect(e.screen(number), want)
end
e.keys("cwhost<Esc>:write<CR>")
e.expect(buffer("a"), "1,2,3,host 80,5,6,7,8,9,port 81")
e.keys("u:write<CR>")
e.expect(buffer("a"), "1,2,3,port 80,5,6,7,8,9,port 81")
e.keys("onew<Esc>ggofirst<Esc>:write<CR>:write<CR>/81<CR>rX:write<CR>")
e.expect(buffer("a"), "1,2,first,3,port 80,new,5,6,7,8,9,port X1")
e.expect(e.screen(9), row("12:", "port X1"))
e.expect(e.screen(2), row("+", "first"))
e.keys("<CR>")
e.expect(e.place, { "a", 12, 6, "n" })

-- A row whose line has changed is named, and keeps the buffer modified.
e.keys("A!<Esc><C-w>p:%s/port/gate/<CR>:write<CR>")
e.expect(e.said, e.has("changed since"))
e.expect(e.screen(9), e.has("gate X1 not written"))
e.expect(buffer("a"), "1,2,first,3,gate 80,new,5,6,7,8,9,port X1!")
e.expect(buffer("b"), "gate 83")
e.expect(modified, true)
e.keys(":edit!<CR>")
e.expect(e.lines, { "", "9", "port X1!" })
e.command("call setbufvar('^a$', '&modifiable', 0)")
e.keys("GA?<Esc>:write<CR>")
e.expect(e.said, e.has("a is not modifiable"))
e.expect(modified, true)
e.command("call setbufvar('^a$', '&modifiable', 1)")
e.keys(":write<CR>:write copy<CR>:write copy<CR>")
if vim.fn.has("nvim-0.10") == 1 then
  e.expect_error("E13")
else
  e.expect(e.said, e.has("copy exists"))
end
e.expect(buffer("a"), e.has("X1!?"))
e.expect("vim.fn.filereadable('copy') == 1 and vim.fn.readfile('copy')[3]", "#1 12: port X1!?")
e.command("quit | silent wall | call delete('copy')")

-- A row can be typed anew, may hold a CR, and :wall reaches the disk.
e.keys(":FindlsEdit -g cr -C0 top<CR>Ax<Esc>:write<CR>Ay<Esc>:silent wall<CR>")
e.expect("vim.fn.readfile('cr')[1]", "a\rb topxy")
e.keys("ccfirst<Esc>:silent wall<CR>:quit<CR>")
e.expect("vim.fn.readfile('cr')", { "first", "new", "added" })

-- A line that only looks the same is not taken for a row that has moved.
e.write("twins", "x\nx\nx\nmiddle\nx\nx\nx\n")
e.keys(":edit twins<CR>:FindlsEdit middle<CR><C-w>pdd<C-w>pjAZ<Esc>:write<CR>")
e.expect(e.said, e.has("twins"))
e.expect(buffer("twins"), "x,x,middle,x,x,x")
e.command("bwipeout! | only | edit!")

-- Any edits, written at any time, end up as they would in the file itself.
math.randomseed(15)
local model = {}
for i = 1, 12 do
  model[i] = "row" .. i
end
e.write("random", table.concat(model, "\n") .. "\n")
e.keys(":FindlsEdit -g random row<CR>")
e.expect("#" .. e.lines, 13)
for round = 1, 40 do
  local at = math.random(#model)
  if math.random(2) == 1 then
    model[at] = model[at] .. "x"
    e.keys(("%dGAx<Esc>"):format(at + 1))
  else
    table.insert(model, at, "same")
    e.keys(("%dGOsame<Esc>"):format(at + 1))
  end
  if round % 3 == 0 then
    e.keys(":write<CR>")
    e.expect(buffer("random"), table.concat(model, ","))
  end
end
e.keys(":write<CR>:quit<CR>")

-- The quickfix list, from any tool.
e.keys(":cgetexpr ['a remark', 'b:1:1: odd', 'cr:2: odd', 'a:99: gone']<CR>:FindlsEdit -C0<CR>")
e.expect(e.lines, { "", "gate 83", "", "new" })
e.expect(e.said, e.has("it has no line 99"))

-- :wqall loses nothing, though it passes the source's buffer first.
e.command("call setbufvar('^b$', '&readonly', 1)")
e.keys("2GA?<Esc>:silent! wqall<CR>")
e.expect_error("E45")
e.expect(e.said, e.has("not written:\nb"))
e.command("call setbufvar('^b$', '&readonly', 0)")
e.keys("A!<Esc><Cmd>wqall<CR>")
e.expect_exit()
assert(e.read("b") == "gate 83?!\n", e.read("b"))
