-- What the sources for other pickers have in common. This module is private.
local project = require("findls.common.project")
local report = require("findls.ui.report")

local M = {}

-- The most rows of messages to show. More would hide the picker.
local max_rows = 4

---@param item findls.Item
---@return string name short and printable
function M.name(item)
  return item.filename and vim.fn.strtrans(vim.fn.fnamemodify(item.filename, ":~:.")) or ("[No Name %d]"):format(item.bufnr)
end

---A space stands for each control character, so that the match stays at its columns.
---@param item findls.Item
---@return string
function M.text(item)
  return (item.text:gsub("[%z\1-\31\127]", " "))
end

---Returns the buffer to open an item by, if its file's name will not do: pickers split and expand names.
---@param item findls.Item
---@return integer?
function M.buffer(item)
  local name = item.bufnr and "" or vim.fn.has("win32") == 1 and item.filename:sub(3):gsub("\\", "/") or item.filename
  local is_odd = name:find("[\1-\31\127:$`\\]") or name:find("\226\128\130", 1, true) -- an en space is fzf-lua's separator
  return item.bufnr or is_odd and vim.fn.bufadd(item.filename) or nil
end

---@param summary findls.Summary
---@return string[]
local function messages_of(summary)
  local hints, others = report.split_notices(summary.notices)
  if summary.truncated then
    table.insert(hints, ("there are more than these %d results"):format(summary.count))
  end
  if #others > 1 then
    others = { ("%s (and %d more)"):format(others[1], #others - 1) }
  end
  return vim.list_extend(hints, others)
end

---Shows messages at the foot of the screen. A title is too short for a hint, and notifications would pile up.
---@param messages string[]
---@param group string
---@return integer window
local function show(messages, group)
  local lines, rows = {}, 0
  for i, message in ipairs(messages) do
    lines[i] = "findls: " .. message:gsub("[%z\1-\31\127]", " ")
    rows = rows + math.ceil(vim.fn.strdisplaywidth(lines[i]) / vim.o.columns)
  end
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_lines(buffer, 0, -1, true, lines)
  vim.bo[buffer].bufhidden = "wipe"
  local window = vim.api.nvim_open_win(buffer, false, {
    relative = "editor", anchor = "SW", row = vim.o.lines, col = 0, width = vim.o.columns, height = math.min(rows, max_rows),
    style = "minimal", border = "none", focusable = false, noautocmd = true, zindex = 250,
  })
  vim.wo[window].wrap, vim.wo[window].winhighlight = true, "NormalFloat:" .. group
  return window
end

---@class findls.LiveSearch one search at a time, for one picker
---@field buffer integer whose project is searched
---@field flags string
---@field cancel? fun() while a search runs
---@field window? integer with the last search's messages
local LiveSearch = {}
LiveSearch.__index = LiveSearch

---Loads a picker, and makes a search for it. The user's buffer must still be the current one.
---@param module string the picker's
---@param plugin string the picker's name, for the user
---@param opts table? the picker's options, with `flags`
---@return table? picker nil if it is not installed, which the user is told
---@return findls.LiveSearch? search
---@return table? opts a copy, which the picker may change
function M.prepare(module, plugin, opts)
  local is_installed, picker = pcall(require, module)
  if not is_installed and not tostring(picker):find(("module '%s' not found"):format(module), 1, true) then
    error(picker, 0) -- the picker is there, but broken
  elseif not is_installed then
    vim.notify(("findls: %s is not installed"):format(plugin), vim.log.levels.WARN)
    return nil
  end
  opts = vim.tbl_extend("keep", opts or {}, {})
  local flags = vim.trim(opts.flags or "")
  return picker, setmetatable({ buffer = project.reference_buffer(), flags = flags == "" and "" or flags .. " " }, LiveSearch), opts
end

---@param messages string[]
---@param group string?
function LiveSearch:say(messages, group)
  local old = self.window
  self.window = #messages > 0 and show(messages, group) or nil
  if old then
    vim.schedule(function() -- a picker may close at a time when windows cannot
      pcall(vim.api.nvim_win_close, old, true)
    end)
  end
end

---Cancels the search before, and starts another.
---@param typed string
---@param on_items fun(items: findls.Item[])
---@param on_end fun(cancelled: boolean) called once, however the search ends
function LiveSearch:find(typed, on_items, on_end)
  if self.cancel then
    self.cancel()
  end
  local cancel
  local function finish(messages, group)
    self.cancel = nil
    self:say(messages, group)
    on_end(false)
  end
  if typed == "" then
    return finish({})
  end
  self.cancel = function() -- set first, as stream() may fail before it returns
    self.cancel = nil
    if cancel then
      cancel()
    end
    on_end(true)
  end
  cancel = require("findls").stream(self.flags .. typed, {
    buffer = self.buffer,
    on_items = on_items,
    on_done = function(summary)
      finish(messages_of(summary), "WarningMsg")
    end,
    on_error = function(message)
      finish({ message }, "ErrorMsg")
    end,
  })
end

---A picker that is resumed may search again after this.
function LiveSearch:close()
  if self.cancel then
    self.cancel()
  end
  self:say({})
end

return M
