local e = dofile(vim.fn.fnamemodify(vim.env.SCRIPT, ":h") .. "/editor.lua")
e.start({
  ["a.go"] = "// receive is called\nvar x = receive(1)\nvar y = receive(2) + test\n", ["z.go"] = "func receive(n int) {}\n",
  ["long"] = ("filler\n"):rep(100) .. "middle\n" .. ("filler\n"):rep(100),
})
local list, preview = e.floats .. "[2]", e.floats .. "[3]"

e.keys(":FindlsLive<CR>receive")
e.expect(list, "z.go:1: func receive(n int) {}\na.go:2: var x = receive(1)\na.go:3: var y = receive(2) + test\na.go:1: // receive is called")

-- Conditions.
e.keys("<M-n>var !test<CR>")
e.expect(list, "a.go:2: var x = receive(1)")
e.expect(e.status, e.has("var !test"))
e.keys("<M-n><C-u>--not-file 'is called'<M-n><M-n>")
e.expect(e.floats .. "[1]", '--not-file "is called"')
e.expect(list, "z.go:1: func receive(n int) {}")
e.keys("<C-u><CR>")

-- Typos, and a choice of rows, whose keys may all be typed ahead.
e.keys("<C-u>recieve")
e.expect(e.status, e.has("no exact match; with 1 typo: 4 results"))
e.keys("<C-q>")
e.expect(e.quickfix, { "a.go:1:4", "a.go:2:9", "a.go:3:9", "z.go:1:6" })
e.keys(":cclose<CR>:FindlsLive receive<CR><Tab><C-n><Tab><Tab><C-p><Tab>")
e.expect(list, "+ z.go:1: func receive(n int) {}\n  a.go:2: var x = receive(1)\n+ a.go:3: var y = receive(2) + test\n  a.go:1: // receive is called")
e.keys("<C-q>")
e.expect(e.quickfix, { "z.go:1:6", "a.go:3:9" })
e.keys(":cclose<CR>:FindlsLive -C0 receive<CR><C-n><Tab><M-e>")
e.expect(e.lines, { "", "var x = receive(1)" })
e.keys(":quit<CR>:FindlsLive func<CR><M-e>")
e.expect(e.lines, { "", "func receive(n int) {}" })

-- The preview scrolls, and all of it survives a resize.
e.keys(":quit<CR>:FindlsLive middle<CR>")
e.expect(preview .. ":sub(1, 5)", "   95")
e.keys("<C-f><C-f><C-b>")
e.expect(preview .. ":sub(1, 5)", "  101")
e.command("set columns=60 lines=20")
e.expect(preview, e.has("101 middle"))
e.expect([[#vim.tbl_filter(function(window)
  local at = vim.api.nvim_win_get_position(window)
  return at[1] + vim.api.nvim_win_get_height(window) <= 20 and at[2] + vim.api.nvim_win_get_width(window) <= 60
end, vim.api.nvim_list_wins())]], 4)
e.command("set columns=120 lines=40")
e.keys("<F1>")
e.expect("table.concat(" .. e.floats .. ")", e.has("Scroll the preview down"))
e.keys("<CR>")
e.expect(e.place, { "long", 101, 1, "n" })
e.expect(e.floats, {})

-- A click selects a result, and a second opens it. One on the preview does nothing, and one outside cancels.
local function click(window, row)
  local corner = e.lua([[
    local corners = vim.tbl_map(vim.api.nvim_win_get_position, vim.api.nvim_list_wins())
    table.sort(corners, function(a, b) return a[1] < b[1] end)
    return corners[...]
  ]], window)
  e.type(("<LeftMouse><%d,%d><LeftRelease><%d,%d>"):format(corner[2] + 2, corner[1] + row, corner[2] + 2, corner[1] + row))
end
e.keys(":only | set mouse=a<CR>:FindlsLive receive<CR>")
e.expect(e.status, e.has("4 results"))
click(3, 3)
click(4, 1)
e.expect(preview, e.has("var y = receive(2)"))
click(3, 3)
e.expect(e.place, { "a.go", 3, 9, "n" })
e.keys(":FindlsResume<CR>")
e.expect(e.status, e.has("4 results"))
click(1, 0)
e.expect(e.floats, {})

-- The function that it is built on.
e.write("cr", "x\ry receive\n")
local function streams(query, limit)
  e.lua([[
    local query, limit = ...
    _G.items, _G.ending = {}, nil
    local function finish(value) ending = value end
    _G.cancel = require("findls").stream(query, {
      limit = limit, on_items = function(found) vim.list_extend(items, found) end, on_done = finish, on_error = finish,
    })
  ]], query, limit)
  e.expect("ending ~= nil", true)
  return e.lua("return items"), e.lua("return ending")
end
local items, ending = streams("-w -g z.go -g cr receive", 0)
assert(vim.deep_equal(items[1], {
  uri = vim.uri_from_fname(vim.fn.getcwd() .. "/z.go"), filename = vim.fn.getcwd() .. "/z.go",
  lnum = 1, col = 6, end_lnum = 1, end_col = 13, text = "func receive(n int) {}", text_col = 6, text_end_col = 13,
}), vim.inspect(items))
assert(#items == 2 and items[2].lnum == 1 and items[2].col == 5 and items[2].bufnr and ending.count == 2, vim.inspect(items))
items, ending = streams({ pattern = "filler" }, 5)
assert(#items == 5 and ending.truncated)
assert(select(2, streams("--regex (", 0)):find("missing closing"))
assert(select(2, streams("--typos 9 x", 0)):find("--typos 9", 1, true))
