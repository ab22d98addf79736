-- Shows the result of :FindlsReplace while it is typed. The new text is only drawn over the old, so no buffer changes.
local Highlighter = require("findls.results.highlighter")
local arguments = require("findls.arguments")
local project = require("findls.common.project")
local requests = require("findls.server.requests")
local selection = require("findls.arguments.selection")
local server = require("findls.server")
local substitution = require("findls.replace.substitution")

local M = {}

local highlighter = Highlighter.new("FindlsOld", 210)
local cancel_scroll = function() end
local is_scheduled = false

---@type table? the window's view from before the preview moved it
local view

---@type { command: table? }? while Neovim is made to read the command line
local reading

---Returns a line from its first match on, as it would become.
---@param line string
---@param matches findls.Match[] the matches that start in the line
---@return findls.Chunk[]
local function chunks_of(line, matches)
  local chunks, at = {}, matches[1].range.start.character
  for _, match in ipairs(matches) do
    table.insert(chunks, { line:sub(at + 1, match.range.start.character), "Normal" })
    table.insert(chunks, { (match.newText:gsub("\r?\n", "↵")), "FindlsNew" })
    at = match.range["end"].line == match.range.start.line and match.range["end"].character or #line
  end
  table.insert(chunks, { line:sub(at + 1), "Normal" })
  return chunks
end

---@param text string
---@param column integer on screen, from 0
---@return integer
local function width_of(text, column)
  return vim.fn.strdisplaywidth((text:gsub("%z", "^@")), column)
end

---Turns tabs into spaces, and adds spaces to cover the rest of the old line, with any inlay hints.
---@param chunks findls.Chunk[]
---@param line string
---@param start integer the byte at which the chunks are drawn
local function fit(chunks, line, start)
  local column = width_of(line:sub(1, start), 0)
  for _, chunk in ipairs(chunks) do
    chunk[1] = chunk[1]:gsub("%z", "^@"):gsub("([^\t]*)(\t?)", function(text, tab)
      column = column + width_of(text, column)
      local spaces = (" "):rep(width_of(tab, column))
      column = column + #spaces
      return text .. spaces
    end)
  end
  table.insert(chunks, { (" "):rep(vim.o.columns), "Normal" })
end

---@param buffer integer
---@param matches findls.Match[]
function highlighter:draw(buffer, matches)
  Highlighter.draw(self, buffer, matches) -- seen where no new text covers it
  local by_line = {}
  for _, match in ipairs(matches[1] and matches[1].newText and matches or {}) do
    by_line[match.range.start.line] = by_line[match.range.start.line] or {}
    table.insert(by_line[match.range.start.line], match)
  end
  vim.api.nvim_buf_call(buffer, function() -- for the buffer's 'tabstop'
    for number, in_line in pairs(by_line) do
      local line, start = vim.api.nvim_buf_get_lines(buffer, number, number + 1, false)[1] or "", in_line[1].range.start.character
      local chunks = chunks_of(line, in_line)
      fit(chunks, line, start)
      vim.api.nvim_buf_set_extmark(buffer, self.namespace, number, start, { virt_text = chunks, virt_text_pos = "overlay", strict = false })
    end
  end)
  vim.cmd("redraw")
end

local function restore_view()
  cancel_scroll()
  if view then
    vim.fn.winrestview(view)
  end
end

---Has Neovim work out the range, by running the command while `intercept` takes its place.
---@return table? command
local function read_command()
  local line = vim.fn.getcmdline()
  local range = line:match("^[%s:]*(.-)FindlsRep%l*!?%s")
  if not range or range:gsub("'[%a<>]", ""):find("[^%d%s,;.$%%*+-]") or line:find("\n") then
    return nil -- a range that searches, or a command before it, could have effects
  end
  reading = {}
  local before = vim.fn.winsaveview()
  pcall(vim.cmd, "silent " .. line) -- a range that is half typed is an error
  vim.fn.winrestview(before)
  local command = reading.command
  reading = nil
  return command
end

---@param command table
---@return boolean intercepted
function M.intercept(command)
  if reading then
    reading.command = command
  end
  return reading ~= nil
end

---@param search findls.Search
---@param is_project boolean
local function show(search, is_project)
  local params = {
    query = arguments.query(search), scope = arguments.scope(search), replacement = search.replacement, preserveCase = search.preserve_case,
  }
  local window, buffer = vim.api.nvim_get_current_win(), vim.api.nvim_get_current_buf()
  if is_project then
    local root = project.root(buffer)
    return highlighter:show(vim.tbl_filter(function(other)
      local shown = vim.api.nvim_win_get_buf(other)
      local is_inside = #search.folders == 0 and project.root(shown) == root or #vim.tbl_filter(function(folder)
        return project.contains(folder, shown)
      end, search.folders) > 0
      return project.is_ordinary(shown) and is_inside
    end, vim.api.nvim_tabpage_list_wins(0)), params)
  end
  -- As :substitute does, the preview scrolls to a match if none is in sight.
  local step = { query = params.query, position = { line = vim.fn.line("w0") - 1, character = 0 }, range = search.range }
  cancel_scroll = server.ask(requests.next(buffer, step), function(found)
    if found and (found.wrapped or found.range.start.line >= vim.fn.line("w$")) then
      vim.fn.cursor(found.range.start.line + 1, found.range.start.character + 1)
      vim.cmd("redraw")
    end
    highlighter:show({ window }, params)
  end)
end

local function stop()
  restore_view()
  highlighter:clear()
  view = nil
  vim.api.nvim_create_augroup("findls.replace.preview", {})
end

local function update()
  is_scheduled = false
  if vim.fn.getcmdtype() ~= ":" or not view then
    return
  end
  restore_view()
  local command = read_command()
  local search = command and arguments.parse(command.args, "FindlsReplace", command.bang)
  if search then
    substitution.read(search)
    search.range = selection.range(command)
    return show(search, command.bang)
  end
  highlighter:clear()
  vim.cmd("redraw")
end

---Keeps the preview in step with the command line, until the user leaves the command line.
function M.follow()
  if vim.o.inccommand == "" or vim.fn.getcmdwintype() ~= "" then
    return
  end
  if not view then
    view = vim.fn.winsaveview()
    local group = vim.api.nvim_create_augroup("findls.replace.preview", {})
    vim.api.nvim_create_autocmd("CmdlineChanged", { pattern = ":", group = group, callback = M.follow })
    vim.api.nvim_create_autocmd("CmdlineLeave", { pattern = ":", group = group, callback = stop })
    vim.api.nvim_create_autocmd("CmdwinEnter", { group = group, callback = function()
      view = nil -- the view is another window's
      stop()
    end })
  end
  if not is_scheduled then -- keys that are typed ahead need no preview
    is_scheduled = true
    vim.schedule(update)
  end
end

return M
