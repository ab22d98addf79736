-- Neovim's own LSP client, with no plugin, edits a file and asks findls about it.
local function equal(got, want)
  assert(vim.deep_equal(got, want), "got " .. vim.inspect(got) .. ", want " .. vim.inspect(want))
end

vim.fn.writefile({ "😀 größe = 1", "größer größe" }, "open.txt")
vim.fn.writefile({ "größe" }, "closed.txt")
vim.cmd("edit open.txt")
local id = vim.lsp.start_client({ name = "findls", cmd = { "findls", "serve" }, root_dir = vim.fn.getcwd() })
vim.lsp.buf_attach_client(0, id)
assert(vim.wait(60000, function()
  return (vim.lsp.get_client_by_id(id) or {}).initialized
end))

local function call(method, params)
  local answer = assert(vim.lsp.buf_request_sync(0, method, params, 10000))[id]
  return assert(answer.result, vim.inspect(answer))
end

-- Where Neovim draws the highlights, in lines and bytes.
local function highlighted()
  local encoding = vim.lsp.get_client_by_id(id).offset_encoding
  vim.lsp.util.buf_clear_references(0)
  local found = call("textDocument/documentHighlight", vim.lsp.util.make_position_params(0, encoding))
  vim.lsp.util.buf_highlight_references(0, found, encoding)
  local namespace = vim.api.nvim_get_namespaces().vim_lsp_references or vim.api.nvim_get_namespaces()["nvim.lsp.references"]
  return vim.tbl_map(function(mark)
    return { mark[2], mark[3], mark[4].end_col }
  end, vim.api.nvim_buf_get_extmarks(0, namespace, 0, -1, { details = true }))
end

vim.api.nvim_win_set_cursor(0, { 1, 6 })
equal(highlighted(), { { 0, 5, 12 }, { 1, 9, 16 } })

vim.cmd("normal! ggO漢字 größe")
vim.cmd("normal! G0elx")
vim.cmd("normal! hr ")
vim.api.nvim_win_set_cursor(0, { 1, 8 })
equal(vim.api.nvim_buf_get_lines(0, 0, -1, true), { "漢字 größe", "😀 größe = 1", "größe größe" })
equal(highlighted(), { { 0, 7, 14 }, { 1, 5, 12 }, { 2, 0, 7 }, { 2, 8, 15 } })

local found = {}
for _, file in ipairs(call("findls/find", { query = { pattern = "größe" }, scope = {}, previews = true }).files) do
  for _, match in ipairs(file.matches) do
    table.insert(found, ("%s:%d:%d"):format(file.uri:match("[^/]*$"), match.range.start.line, match.preview.byteColumn))
  end
end
equal(found, { "closed.txt:0:0", "open.txt:0:7", "open.txt:1:5", "open.txt:2:0", "open.txt:2:8" })
