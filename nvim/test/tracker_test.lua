-- Which line of a buffer of results is which, after each kind of edit, and after undo and redo.
local e = dofile(vim.fn.fnamemodify(vim.env.SCRIPT, ":h") .. "/editor.lua")
e.start({})

-- Lines 1 and 5 are headings, and line 8 is a gap.
local function start()
  e.lua([[
    vim.cmd("enew! | setlocal undolevels=-1")
    vim.api.nvim_buf_set_lines(0, 0, -1, true, { "", "b", "  x", "x", "", "  x", "", "", "a" })
    _G.tracker = require("findls.edit.tracker").new(vim.api.nvim_get_current_buf(), { false, 2, 2, 2, false, 6, 6, false, 9 })
    function _G.map_lines(change)
      vim.api.nvim_buf_set_lines(0, 0, -1, true, vim.tbl_map(change, vim.api.nvim_buf_get_lines(0, 0, -1, true)))
    end
  ]])
end
local origins = [[(table.concat(tracker:origins()):gsub("new", "+"):gsub("unknown", "?"))]]
local same = "123456789"

for _, case in ipairs({
  { "2GIz<Esc>", same }, { "2G3>>", same }, { "3Gccz<Esc>", same }, { "7Gccz<Esc>", same }, { "9GSz<Esc>", same }, { ":%s/x/y<CR>", same },
  { "4Gyyp", "1234+56789" }, { "4GyyP", "123+456789" }, { "4Go<Esc>", "1234+56789" }, { "6GO<Esc>", "12345+6789" },
  { "7Go<Esc>", "1234567+89" }, { "Goz<Esc>", "123456789+" }, { "ggOz<Esc>", "+123456789" }, { "2GA<CR>z<Esc>", "12+3456789" },
  { "2Gccy<CR>z<Esc>", "12+3456789" }, { "2G2ccz<Esc>", "12456789" }, { "2GyyjVp", same },
  { "2GJ", "12456789" }, { "4GJ", "12346789" }, { "5GJ", "12346789" }, { "6GI<C-u><BS><Esc>", "12346789" },
  { "3Gdd", "12456789" }, { "7Gdd", "12345689" }, { "Gdd", "12345678" }, { ":g/x/d<CR>", "125789" }, { "ggdG", "+" },
  { [[:%s/x/x\r<CR>]], "123+4+56+789" }, { [[:%s/^x\n<CR>]], "12356789" }, { ":2move 9<CR>", "13456789+" },
  { ":2,4sort<CR>", same }, { ":%!tr x y<CR>", same }, { ":%!grep -v b<CR>", "13456789" }, { ":%!sed s/^/z/<CR>", same },
  { ":lua map_lines(function(line) return vim.trim('// ' .. line) end)<CR>", same },
  { ":%sort<CR>", "?????????" }, { ":%!grep .<CR>", "?????" }, { ":%!sed y/ab/ba/<CR>", "?????????" },
}) do
  local keys, want = unpack(case)
  for _, step in ipairs({ { keys, want }, { "u", same }, { "<C-r>", want }, { "u2Gdd", "13456789" }, { "g-", want }, { "u", same } }) do
    if step[1] == keys then
      start()
    end
    e.type(step[1])
    local got = e.lua("return " .. origins)
    assert(got == step[2], ("%s, at %s: got %s, want %s"):format(keys, step[1], got, step[2]))
  end

  -- Keys that are typed ahead leave no time to look between them.
  start()
  e.type(keys .. "u2Gddg-")
  local got = e.lua("return " .. origins)
  assert(got == want, ("%s, typed ahead: got %s, want %s"):format(keys, got, want))
end

-- The preview of a command changes the buffer behind the scenes.
start()
e.keys([[3Gdd2Gddu:%s/x/y\r]])
e.expect("vim.fn.getcmdline()", [[%s/x/y\r]])
e.type("<C-u><BS>")
e.expect(origins, "12456789")
e.type("ggdGiz<CR>z<Esc>uu")
e.expect(origins, "12456789")
