local e = dofile(vim.fn.fnamemodify(vim.env.SCRIPT, ":h") .. "/editor.lua")
e.start({ long = ("ab ab ab ab\n"):rep(2000) })

local marked = e.marks("FindlsMatch", "long")
e.command("edit long")

local function buffer_of(lines)
  e.lua("vim.api.nvim_buf_set_lines(0, 0, -1, true, ...)", lines)
  e.command("call cursor(1, 1)")
end

local function replaces(lines, keys, want)
  buffer_of(lines)
  e.keys(keys .. "<CR>")
  e.expect("#" .. e.floats, 1)
  e.keys("y")
  e.expect(e.lines, want)
end

local function finds(keys, status, marks)
  e.keys(keys .. "<CR>")
  e.expect(e.status, e.has(status))
  e.expect(marked, marks)
  e.keys("<Esc>")
  e.expect(e.floats, {})
end

-- The line after the range is left alone.
replaces({ "a", "b", "c" }, "Vj:FindlsReplace --regex /^/#/", { "#a", "#b", "c" })
replaces({ "a", "", "c" }, ":1,2FindlsReplace --regex /^/#/", { "#a", "#", "c" })
replaces({ "a", "", "", "d" }, ":2FindlsReplace --regex /^$/#/", { "a", "#", "", "d" })
replaces({ "a", "b", "" }, ":1,2FindlsReplace --regex /$/;/", { "a;", "b;", "" })
replaces({ "a", "b", "" }, ":2,3FindlsReplace --regex /^/#/", { "a", "#b", "#" })
replaces({ "a", "b", "c" }, ":2FindlsReplace --regex /b\\n//", { "a", "c" })
buffer_of({ "a", "", "c" })
finds(":1,2FindlsFind --regex ^", "1/2", { "0:0-0", "1:0-0" })

-- A match stops at the range's end, in replacements, counts, marks and steps.
replaces({ "a", "b", "c", "d" }, ":2,3FindlsReplace --regex /(.+\\n)+/x\\n/", { "a", "x", "d" })
buffer_of({ "a", "b", "c", "d" })
finds(":2,3FindlsFind --regex (.+\\n)+", "1/1", { "1:0-0" })
e.keys(":2,3FindlsFind --regex ^<CR><CR>")
e.expect(e.place, { "long", 2, 1, "n" })
for _, line in ipairs({ 3, 2 }) do
  e.keys("<Plug>(findls-next)")
  e.expect("vim.fn.line('.')", line)
end

-- The window's edge cuts no match, and the marks reach a window far down the range.
e.command("edit! | call cursor(1, 1)")
finds(":1,1500FindlsFind --regex (.+\\n)+", "1/1", { "0:0-0" })
e.keys(":1,1500FindlsFind ab<CR><Up>")
e.expect(e.status, e.has("6000/6000"))
e.expect(marked, function(marks)
  return marks[#marks] == "1499:9-11" and #marks < 1000
end)
e.keys("<Esc>")
e.expect(e.floats, {})
