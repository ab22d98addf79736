-- Keeps an unmodified buffer the same as its file: loads, reloads and unloads it.
local positions = require("findls.common.positions")
local project = require("findls.common.project")

local M = {}

-- The encodings that Neovim knows by another name.
local vim_names = { ["shift_jis"] = "sjis", ["utf-16be"] = "utf-16", ["utf-32le"] = "ucs-4le", ["utf-32be"] = "ucs-4" }

---@param path string
---@return string?
local function read(path)
  local file = io.open(path, "rb")
  local bytes = file and file:read("*a")
  if file then
    file:close()
  end
  return bytes
end

---@param why string an error from Neovim
---@return string message without the place in the source
function M.error_text(why)
  return why:match("E%d+:.*") or why
end

---Runs a command in a buffer, with some global options set while the command runs.
---@param buffer integer
---@param command string
---@param options table<string, any>?
---@return boolean ran, string? why
function M.run(buffer, command, options)
  local before, ran, why = {}, nil, nil
  for name, value in pairs(options or {}) do
    before[name], vim.go[name] = vim.go[name], value
  end
  vim.api.nvim_buf_call(buffer, function()
    ran, why = pcall(vim.cmd, command)
  end)
  for name, value in pairs(before) do
    vim.go[name] = value
  end
  return ran, not ran and M.error_text(why) or nil
end

---@param buffer integer
---@return string[]
function M.lines(buffer)
  return vim.api.nvim_buf_get_lines(buffer, 0, -1, true)
end

---@param buffer integer
---@return integer
function M.change_number(buffer)
  return vim.api.nvim_buf_call(buffer, function()
    return vim.fn.changenr()
  end)
end

---@param buffer integer
---@return string? bytes nil if the buffer has no file, or the file cannot be read
function M.file_bytes(buffer)
  return project.has_file(buffer) and read(vim.api.nvim_buf_get_name(buffer)) or nil
end

---Keeps a write from adding the final line break that a file lacks.
---@param buffer integer
---@param bytes string the file's contents
function M.keep_final_line(buffer, bytes)
  if not vim.bo[buffer].endofline and not bytes:sub(-4):find("\n%z*$") then
    vim.bo[buffer].fixendofline = false
  end
end

---Reports whether writing a buffer gives some bytes. Only Neovim knows all that goes into a write, so Neovim writes a copy.
---@param buffer integer
---@param bytes string
---@return boolean
local function writes_as(buffer, bytes)
  local copy, fixes = vim.fn.tempname(), vim.bo[buffer].fixendofline
  M.keep_final_line(buffer, bytes)
  M.run(buffer, "silent noautocmd keepalt lockmarks write! " .. vim.fn.fnameescape(copy), { fsync = false, cpoptions = "B", patchmode = "" })
  vim.bo[buffer].fixendofline = fixes
  local written = read(copy)
  os.remove(copy)
  return written == bytes
end

---Loads or reloads an unmodified buffer, so that writing it would change no byte of its file.
---@param buffer integer
---@param bytes string the file's contents
---@param encoding string? the encoding that the file must be read in, by the server's name or Neovim's
---@return boolean is_exact false if Neovim cannot read the file that way
function M.load_exactly(buffer, bytes, encoding)
  vim.fn.bufload(buffer)
  local name = encoding and (vim_names[encoding] or encoding:gsub("^windows%-", "cp"):gsub("^ibm", "cp"))
  local function is_exact()
    local options = vim.bo[buffer]
    return (not name or options.bomb or name == options.fileencoding) and writes_as(buffer, bytes)
  end
  if is_exact() then
    return true
  end
  M.run(buffer, "silent keepalt edit") -- :edit looks for a BOM
  if name and not is_exact() then
    M.run(buffer, "silent keepalt edit ++bad=keep ++enc=" .. name)
  end
  return is_exact()
end

---Reloads a buffer if it is unmodified and its file has changed. Neovim itself checks only buffers in windows, and only at times.
---@param buffer integer
function M.refresh(buffer)
  if not project.has_file(buffer) or not vim.api.nvim_buf_is_loaded(buffer) or vim.bo[buffer].modified then
    return
  elseif vim.fn.filereadable(vim.api.nvim_buf_get_name(buffer)) == 0 then
    return -- :checktime would show an error
  end
  local version = vim.api.nvim_buf_get_changedtick(buffer)
  M.run(buffer, "silent checktime " .. buffer, { autoread = true })
  if version ~= vim.api.nvim_buf_get_changedtick(buffer) then
    M.run(buffer, "silent keepalt edit") -- :checktime keeps the encoding and the line endings that the file had before
  end
end

---Shows a file's current text, with the cursor at a position.
---@param uri string
---@param position findls.Position
---@param choose_window string a command that goes to the window for the file
---@return string? problem such as no room for a split, or unsaved changes with 'nohidden'
function M.open_at(uri, position, choose_window)
  local buffer = project.buffer(uri)
  M.refresh(buffer)
  local opened, why = pcall(vim.cmd, ("%s\nbuffer %d"):format(choose_window, buffer))
  if not opened then
    return M.error_text(why)
  end
  vim.bo[buffer].buflisted = true
  positions.move(0, position)
end

---@param uri string
---@return integer? buffer the URI's, if it is loaded. No buffer is added to the list
function M.loaded(uri)
  local is_loaded = not vim.startswith(uri, "file:") or vim.fn.bufloaded(vim.uri_to_fname(uri)) == 1
  local buffer = is_loaded and project.buffer(uri)
  return buffer and vim.api.nvim_buf_is_loaded(buffer) and buffer or nil
end

---@type table<integer, boolean> the buffers that findls has loaded, and will unload
local temporary = {}

---How many calls of M.with_temporary_loads are running. Such a call waits for the server, and other callbacks run meanwhile.
local loaders = 0

local function unload_temporary()
  for buffer in pairs(loaders == 0 and temporary or {}) do
    if not vim.api.nvim_buf_is_loaded(buffer) or #vim.fn.win_findbuf(buffer) > 0 then
      temporary[buffer] = nil
    elseif not vim.bo[buffer].modified then
      temporary[buffer] = nil
      pcall(vim.cmd, "silent bunload " .. buffer)
    end
  end
end

local group = vim.api.nvim_create_augroup("findls.buffers", {})
vim.api.nvim_create_autocmd("BufWritePost", { group = group, callback = vim.schedule_wrap(unload_temporary) })
vim.api.nvim_create_autocmd("BufEnter", { group = group, callback = function(event)
  if loaders == 0 then -- loading a buffer enters it too
    temporary[event.buf] = nil
  end
end })

---Runs a function, and unloads each buffer that it loads as soon as the buffer is unmodified, unless the user has entered it.
---@param action fun()
function M.with_temporary_loads(action)
  local before = {}
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    before[buffer] = vim.api.nvim_buf_is_loaded(buffer)
  end
  loaders = loaders + 1
  local ran, why = xpcall(action, debug.traceback)
  loaders = loaders - 1
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    temporary[buffer] = temporary[buffer] or not before[buffer] and project.is_ordinary(buffer) or nil
  end
  vim.schedule(unload_temporary) -- :wall may be going through the buffers
  assert(ran, why)
end

return M
