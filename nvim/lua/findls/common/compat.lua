-- All that differs between Neovim 0.7 and current releases.
local M = {}

local is_recent = vim.fn.has("nvim-0.11") == 1

M.uv = vim.uv or vim.loop

---Starts a client that is attached to no buffer.
---@param config table
---@return integer? id
function M.start(config)
  if not is_recent then
    return vim.lsp.start_client(config)
  end
  local function never()
    return false
  end
  return vim.lsp.start(config, { attach = false, reuse_client = never })
end

---Calls one of a client's functions, which became methods in 0.11.
---@param client table
---@param name "request"|"notify"|"cancel_request"|"stop"
---@return any, any
function M.call(client, name, ...)
  if is_recent then
    return client[name](client, ...)
  end
  return client[name](...)
end

---Returns the file type for a file's name, without the side effects of setting a file type.
---@param scratch integer a buffer whose file type may be changed
---@param path string
---@return string
function M.filetype_of(scratch, path)
  if is_recent then
    return vim.filetype.match({ filename = path, buf = scratch }) or ""
  end
  local ignored = vim.o.eventignore
  vim.o.eventignore = "FileType"
  vim.api.nvim_buf_call(scratch, function()
    vim.cmd(vim.bo.filetype ~= "" and "set filetype=" or "") -- inside an autocommand, setting 'filetype' would keep :setfiletype from working
    vim.cmd("silent! doautocmd <nomodeline> filetypedetect BufRead " .. vim.fn.fnameescape(path))
  end)
  vim.o.eventignore = ignored
  return vim.bo[scratch].filetype
end

---@param buffer integer
---@return { seq_cur: integer, synced: integer, entries: table[] }
function M.undotree(buffer)
  if is_recent then
    return vim.fn.undotree(buffer)
  end
  return vim.api.nvim_buf_call(buffer, function()
    return vim.fn.undotree()
  end)
end

---Has a buffer's windows drawn anew, though its text is the same.
---@param buffer integer
function M.redraw(buffer)
  if vim.api.nvim__redraw then
    vim.api.nvim__redraw({ buf = buffer, valid = false, statuscolumn = true, flush = false })
  else
    vim.api.nvim__buf_redraw_range(buffer, 0, vim.api.nvim_buf_line_count(buffer))
  end
end

---Maps a key in one buffer. vim.keymap.set is avoided, as its option for a buffer has changed its name.
---@param buffer integer
---@param mode string
---@param key string
---@param action fun()
function M.map(buffer, mode, key, action)
  vim.api.nvim_buf_set_keymap(buffer, mode, key, "", { noremap = true, nowait = true, callback = action })
end

---Adds an autocommand for one buffer. A pattern names the buffer, as the option for a buffer has changed its name.
---@param buffer integer
---@param event string
---@param callback fun(event: table)
function M.on(buffer, event, callback)
  vim.api.nvim_create_autocmd(event, { pattern = ("<buffer=%d>"):format(buffer), nested = true, callback = callback })
end

---Shows an error as Vim's own commands do, which ends a macro and a pending operator.
---@param message string
function M.fail(message)
  if is_recent then
    return vim.api.nvim_echo({ { message } }, true, { err = true })
  end
  vim.api.nvim_err_writeln(message)
end

---@param mode string
---@param mapping table as nvim_get_keymap gives it
function M.restore_mapping(mode, mapping)
  if is_recent then
    return vim.fn.mapset(vim.tbl_extend("force", mapping, { mode = mode }))
  end
  local rhs = (mapping.rhs or ""):gsub("<[sS][iI][dD]>", ("<SNR>%d_"):format(mapping.sid))
  vim.api.nvim_set_keymap(mode, mapping.lhs, rhs, {
    callback = mapping.callback, desc = mapping.desc,
    noremap = mapping.noremap ~= 0, expr = mapping.expr == 1, silent = mapping.silent == 1, nowait = mapping.nowait == 1,
  })
end

---@return string
function M.log_path()
  return is_recent and vim.lsp.log.get_filename() or vim.lsp.get_log_path()
end

---@return table<"start"|"ok"|"warn"|"error", fun(message: string, advice?: string)>
function M.health()
  local health = vim.health or require("health")
  return {
    start = health.start or health.report_start,
    ok = health.ok or health.report_ok,
    warn = health.warn or health.report_warn,
    error = health.error or health.report_error,
  }
end

return M
