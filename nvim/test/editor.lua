-- Drives a second Neovim with real key presses: insert mode needs a main loop of its own.
local M = {}

M.plugin = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":h:h")
local channel

function M.write(name, text)
  vim.fn.mkdir(vim.fn.fnamemodify(name, ":h"), "p")
  local file = assert(io.open(name, "wb"))
  file:write(text)
  file:close()
end

function M.read(name)
  local file = assert(io.open(name, "rb"))
  local text = file:read("*a")
  file:close()
  return text
end

function M.lua(code, ...)
  return vim.rpcrequest(channel, "nvim_exec_lua", code, { ... })
end

---@param options? { setup: boolean?, notify: boolean?, env: table?, cwd: string?, init: string? } init is Lua that runs first
function M.start(files, options)
  options = options or {}
  for name, text in pairs(files) do
    M.write(name, text)
  end
  local command = { vim.v.progpath, "--embed", "--headless", "-u", "NONE", "-i", "NONE", "-n" }
  channel = vim.fn.jobstart(command, { rpc = true, env = options.env, cwd = options.cwd })
  M.lua([[
    local plugin, options = ...
    vim.opt.runtimepath:append(plugin)
    vim.cmd("set columns=120 lines=40 | filetype on | syntax on")
    _G.said = {}
    if options.notify ~= false then
      vim.notify = function(message) table.insert(said, message) end
    end
    vim.deprecate = function(name)
      if debug.traceback():find("/lua/findls/", 1, true) then
        vim.v.errmsg = name .. " is deprecated"
      end
    end
    loadstring(options.init or "")()
    if options.setup == false then
      vim.cmd("runtime plugin/findls.lua")
    else
      require("findls").setup()
    end
  ]], M.plugin, options)
end

function M.stop()
  vim.fn.jobstop(channel)
  vim.fn.jobwait({ channel })
end

---Waits until that Neovim has quit.
function M.expect_exit()
  assert(vim.fn.jobwait({ channel }, 60000)[1] == 0)
end

function M.keys(keys)
  vim.rpcrequest(channel, "nvim_input", keys)
end

function M.command(command)
  M.lua("vim.cmd(...)", command)
end

---Waits until a Lua expression has a value or, given a function, one that it likes.
function M.expect(expression, want)
  local got
  local function holds()
    if vim.rpcrequest(channel, "nvim_get_mode").blocking then -- it would not answer, as at a "Press ENTER"
      got = "blocked in mode " .. vim.rpcrequest(channel, "nvim_get_mode").mode
      return false
    end
    got = M.lua("return " .. expression)
    return type(want) == "function" and want(got) or vim.deep_equal(got, want)
  end
  if not vim.wait(60000, holds, 2) then
    M.keys("<Esc>")
    local messages = M.lua("return vim.fn.execute('messages'):sub(-1000) .. '\\n' .. (said[#said] or '')")
    error(("%s\n got %s\nwant %s\n%s"):format(expression, vim.inspect(got), vim.inspect(want), messages), 2)
  end
  assert(M.lua("return vim.v.errmsg") == "", M.lua("return vim.fn.execute('messages')"))
end

---Waits for an error, and then forgets it.
function M.expect_error(text)
  assert(vim.wait(60000, function()
    return M.lua("return vim.v.errmsg") ~= ""
  end, 10), "there was no error")
  assert(M.lua("return vim.v.errmsg"):find(text, 1, true), M.lua("return vim.v.errmsg"))
  M.lua("vim.v.errmsg = ''")
end

local marker = 0

---Types keys, and waits until Neovim has dealt with them all.
function M.type(keys)
  marker = marker + 1
  M.keys(("%s<Cmd>let g:typed = %d<CR>"):format(keys, marker))
  M.expect("vim.g.typed", marker)
end

function M.has(text)
  return function(got)
    return type(got) == "string" and got:find(text, 1, true) ~= nil
  end
end

---Stops the newest server's process, and returns its ID.
function M.freeze_server()
  local pid = M.lua("return table.remove(vim.api.nvim_get_proc_children(vim.fn.getpid()))")
  vim.loop.kill(pid, "sigstop")
  local stat = ("/proc/%d/stat"):format(pid)
  assert(vim.wait(60000, function() -- until the signal arrives, it can still answer
    return vim.fn.filereadable(stat) == 0 or M.read(stat):find(") T ", 1, true) ~= nil
  end, 1))
  return pid
end

---Makes a file's bytes from UTF-8, for texts whose only other characters than ASCII are é and €.
function M.encode(text, encoding)
  if encoding == "utf-16" then
    return "\255\254" .. text:gsub("é", "\233"):gsub("€", "\128"):gsub(".", function(byte) return byte == "\128" and "\172\32" or byte .. "\0" end)
  end
  return encoding == "cp1252" and (text:gsub("é", "\233"):gsub("€", "\128")) or encoding == "bom" and "\239\187\191" .. text or text
end

---Checks the bytes of some files. False stands for none.
function M.expect_files(files)
  for name, want in pairs(files) do
    local got = vim.fn.filereadable(name) == 1 and M.read(name)
    if got ~= want then
      error(("%s\n got %s\nwant %s\n%s"):format(name, vim.inspect(got), vim.inspect(want), M.lua("return " .. M.last_said) or ""), 2)
    end
  end
end

---Returns a row of the screen, with single spaces.
function M.screen(row)
  local cells = ("vim.tbl_map(function(column) return vim.fn.screenstring(%d, column) end, vim.fn.range(1, vim.o.columns))"):format(row)
  return ("(function() vim.cmd('redraw') return (vim.trim(table.concat(%s)):gsub(' +', ' ')) end)()"):format(cells)
end

M.last_said = "said[#said] or ''"
M.loaded = "vim.tbl_map(function(info) return vim.fn.fnamemodify(info.name, ':t') end, vim.fn.getbufinfo({ bufloaded = 1 }))"
M.said = "table.concat(said, '\\n')"
M.lines = "vim.api.nvim_buf_get_lines(0, 0, -1, true)"
M.place = "{ vim.fn.expand('%'), vim.fn.line('.'), vim.fn.col('.'), vim.fn.mode() }"

M.status = [[table.concat(vim.tbl_map(function(chunk) return chunk[1] end,
  (vim.api.nvim_buf_get_extmark_by_id(0, vim.api.nvim_create_namespace("findls.prompt"), 1, { details = true })[3] or {}).virt_text or {}))]]

M.quickfix = [[vim.tbl_map(function(item) return ("%s:%d:%d"):format(vim.fn.bufname(item.bufnr), item.lnum, item.col) end, vim.fn.getqflist())]]

---The text of each floating window, from the top.
M.floats = [[(function()
  local windows = vim.tbl_filter(function(w) return vim.api.nvim_win_get_config(w).relative ~= "" end, vim.api.nvim_list_wins())
  table.sort(windows, function(a, b) return vim.api.nvim_win_get_position(a)[1] < vim.api.nvim_win_get_position(b)[1] end)
  return vim.tbl_map(function(w) return table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(w), 0, -1, true), "\n") end, windows)
end)()]]

function M.marks(group, buffer)
  return ([[vim.tbl_map(function(m) return ("%%d:%%d-%%d"):format(m[2], m[3], m[4].end_col) end,
    vim.api.nvim_buf_get_extmarks(vim.fn.bufnr(%q), vim.api.nvim_create_namespace(%q), 0, -1, { details = true }))]]):format(buffer, group)
end

return M
