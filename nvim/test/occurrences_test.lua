local e = dofile(vim.fn.fnamemodify(vim.env.SCRIPT, ":h") .. "/editor.lua")
e.start({ a = "pear pears pear\npear\n", b = "😀 pear\n", closed = "pear\n" })
e.command("edit b | split a")
e.keys("l")
e.expect(e.marks("FindlsOccurrence", "a"), { "0:0-4", "0:11-15", "1:0-4" })
e.expect(e.marks("FindlsOccurrence", "b"), { "0:5-9" })
e.expect("require('findls').statusline()", "5 in 3 files")
e.write("new", "pear pear")
e.expect("require('findls').statusline()", "7 in 4 files")

e.keys("<Plug>(findls-next-occurrence)")
e.expect(e.place, { "a", 1, 12, "n" })
e.keys("ll<Plug>(findls-previous-occurrence)<Plug>(findls-previous-occurrence)")
e.expect(e.place, { "a", 2, 1, "n" })
e.command("FindlsOccurrences")
e.expect(e.quickfix, { "a:1:1", "a:1:12", "a:2:1", "b:1:6", "closed:1:1", "new:1:1", "new:1:6" })
e.expect(e.marks("FindlsOccurrence", "a"), {})

-- To other plugins the buffers have no more clients than before, and no key is taken.
e.expect("vim.tbl_count(vim.lsp.buf_get_clients(vim.fn.bufnr('a')))", 0)
e.expect([[#vim.tbl_filter(function(map)
  return (map.rhs or ""):lower():find("findls") and not map.lhs:find("^<Plug>")
end, vim.api.nvim_get_keymap("n"))]], 0)

-- What a fold hides does not crowd out the marks below it.
e.write("folded", ("fig\n"):rep(5000))
e.command("cclose | only | edit folded | 2,4999fold | 1")
e.expect(e.marks("FindlsOccurrence", "folded"), { "0:0-3", "1:0-3", "4999:0-3" })
