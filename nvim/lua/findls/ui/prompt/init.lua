-- The one-line input of :FindlsFind and :FindlsLive, with the toggles of a query.
local History = require("findls.ui.prompt.history")
local compat = require("findls.common.compat")
local float = require("findls.ui.float")
local message_window = require("findls.ui.message_window")
local typeahead = require("findls.common.typeahead")
local typing = require("findls.ui.prompt.typing")

---@class findls.Key
---@field keys string[]
---@field help? string without help, the keys are listed with the entry before
---@field action fun()
---@field waits? boolean the action waits until the text typed so far has been answered

---@class findls.Field something other than the pattern that a prompt can edit
---@field label string
---@field get fun(): string
---@field set fun(text: string)

---@class findls.PromptOptions
---@field place fun(): findls.Place
---@field query findls.Query changed in place
---@field keys findls.Key[]
---@field is_settled fun(): boolean
---@field on_change fun()
---@field on_cancel fun()
---@field on_resize? fun()

---@class findls.Prompt: findls.PromptOptions
---@field buffer integer
---@field window integer
---@field origin integer the window to go back to
---@field text string the prompt's text, as it was last read
---@field status findls.Chunk
---@field hints string[]
---@field field? findls.Field
---@field history? findls.History while the text is a recalled one
---@field shows_help? boolean
---@field closed? boolean
local Prompt = {}
Prompt.__index = Prompt

local namespace = vim.api.nvim_create_namespace("findls.prompt")

local next_case = { smart = "sensitive", sensitive = "insensitive", insensitive = "smart" }
local next_within = { [""] = { "code" }, code = { "comment" }, comment = { "string" } }

---@return findls.Key[]
function Prompt:own_keys()
  local query = self.query
  local function toggle(key, help, name, next_value)
    return { keys = { key }, help = help, action = function()
      query[name] = next_value(query[name])
      self.on_change()
    end }
  end
  local function opposite(on)
    return not on
  end
  return {
    toggle("<M-c>", "Smart case, match case (Aa), ignore case (aa)", "case", function(case) return next_case[case] end),
    toggle("<M-w>", "Whole words", "wholeWord", opposite),
    toggle("<M-r>", "Regex", "regex", opposite),
    toggle("<M-k>", "Everywhere, in code, in comments, in strings", "within", function(kinds) return next_within[table.concat(kinds or {})] end),
    { keys = { "<C-Up>", "<S-Up>" }, help = "Older, newer pattern; also <Up> in an empty prompt", action = function() self:recall(1) end },
    { keys = { "<C-Down>", "<S-Down>" }, action = function() self:recall(-1) end },
    { keys = { "<F1>", "<C-/>", "<C-_>" }, help = "Show or hide these keys", action = function() self:toggle_help() end },
    { keys = { "<Esc>", "<C-c>" }, help = "Cancel", action = function() self:close(self.on_cancel) end },
  }
end

---CTRL-C interrupts a wait only while it is not mapped.
---@return boolean
function Prompt:wait()
  if self.is_settled() then
    return true
  end
  pcall(vim.api.nvim_buf_del_keymap, self.buffer, "i", "<C-c>")
  local settled = typeahead.wait(function()
    return self.is_settled() or not self:is_open()
  end)
  if not settled then
    self:close(self.on_cancel)
  elseif self:is_open() then
    self:map({ keys = { "<C-c>" }, action = function() self:close(self.on_cancel) end })
  end
  return self:is_open()
end

local history_steps = { ["<Up>"] = 1, ["<Down>"] = -1 }

---@param entry findls.Key
function Prompt:map(entry)
  for _, key in ipairs(entry.keys) do
    local function press()
      if self.closed then -- the window outlasts the prompt until Insert mode has ended
        return
      end
      self:read() -- keys that were typed ahead have not been seen yet
      if history_steps[key] and not self.field and (self.history or self.text == "") then
        self:recall(history_steps[key])
      elseif not entry.waits or self:wait() then
        self.history = not entry.waits and self.history or nil
        entry.action()
      end
      self:draw()
    end
    compat.map(self.buffer, "i", key, press)
    compat.map(self.buffer, "n", key, press)
  end
end

function Prompt:watch()
  vim.api.nvim_buf_attach(self.buffer, false, { on_lines = vim.schedule_wrap(function()
    self:read()
    self:draw() -- any edit moves the extmark of the status
  end) })
  compat.on(self.buffer, "InsertEnter", function()
    typing.map_characters(self.buffer)
  end)
  compat.on(self.buffer, "WinLeave", vim.schedule_wrap(function()
    self:close(self.on_cancel)
  end))
  compat.on(self.buffer, "VimResized", function()
    float.move(self.window, self.place())
    if self.on_resize then
      self.on_resize()
    end
    self:draw_hints()
  end)
end

---Insert mode starts in the first column. Anywhere else in a prompt buffer, starting would count as a change for ".".
function Prompt:start_insert()
  local function is_current()
    return self:is_open() and vim.api.nvim_get_current_win() == self.window
  end
  typeahead.before_next_key(function()
    if is_current() then
      vim.api.nvim_win_set_cursor(0, { 1, 0 })
      vim.cmd("startinsert")
      typeahead.before_next_key(function()
        return is_current() and vim.api.nvim_win_set_cursor(0, { 1, #self.text })
      end)
    end
  end)
end

---@param options findls.PromptOptions
---@return findls.Prompt
function Prompt.open(options)
  local self = setmetatable(options, Prompt)
  self.origin, self.status, self.hints = vim.api.nvim_get_current_win(), { "" }, {}
  self.keys = vim.list_extend(self.keys, self:own_keys())
  self.buffer, self.window = float.open(self.place(), true)
  vim.bo[self.buffer].buftype = "prompt" -- completion plugins leave prompt buffers alone
  vim.fn.prompt_setprompt(self.buffer, "")
  vim.cmd("setlocal conceallevel=2 concealcursor=ni")
  vim.fn.matchadd("Conceal", [[\%x00]], 10, -1, { conceal = "↵" })
  self:set_text(self.query.pattern)

  typing.attach(self.buffer, self.origin)
  typing.map_characters(self.buffer)
  for _, entry in ipairs(self.keys) do
    self:map(entry)
  end
  vim.bo[self.buffer].filetype = "findls" -- last, so that the user's mappings for the file type win
  self:watch()
  self:start_insert()
  return self
end

---@param text string
function Prompt:set_text(text)
  self.text = text
  vim.api.nvim_buf_set_lines(self.buffer, 0, -1, true, { typing.to_line(text) })
  vim.api.nvim_win_set_cursor(self.window, { 1, #text })
end

---A window that is closed from outside goes a moment before the prompt hears of it.
---@return boolean
function Prompt:is_open()
  return not self.closed and vim.api.nvim_buf_is_loaded(self.buffer)
end

---@param text string
function Prompt:apply_text(text)
  self.text = text
  if self.field then
    self.field.set(text)
  else
    self.query.pattern = text
  end
  self.on_change()
  self:draw()
end

function Prompt:read()
  if not self:is_open() then
    return
  end
  local lines = vim.api.nvim_buf_get_lines(self.buffer, 0, -1, true)
  local text = table.concat(lines, "\n"):gsub("%z", "\n")
  if text ~= self.text then
    self.history = nil
    self:apply_text(text)
  end
end

---@param by integer 1 for an older pattern, -1 for a newer one
function Prompt:recall(by)
  local history = self.history or History.new(self.text)
  local text = not self.field and history:recall(by)
  if text then
    self.history = history.at > 0 and history or nil
    self:set_text(text)
    self:apply_text(text)
  end
end

---Switches to editing a field or, if it is being edited, back to the pattern.
---@param field findls.Field?
function Prompt:edit(field)
  self.field, self.history = self.field ~= field and field or nil, nil
  self:set_text(self.field and self.field.get() or self.query.pattern)
end

---@param text string
---@param group string?
function Prompt:show(text, group)
  self.status = { (text:gsub("[%z\n]", " ")), group or "FindlsCount" }
  self:draw()
end

---@param hints string[]
function Prompt:show_hints(hints)
  self.hints = hints
  self:draw_hints()
end

function Prompt:toggle_help()
  self.shows_help = not self.shows_help
  self:draw_hints()
end

---@param keys findls.Key[]
---@return findls.Chunk[][]
local function help_rows(keys)
  local groups = {}
  for _, entry in ipairs(keys) do
    groups[#groups + 1] = entry.help and { help = entry.help } or nil
    table.insert(groups[#groups], entry.keys[1])
  end
  return vim.tbl_map(function(group)
    return { { ("%-21s"):format(table.concat(group, " ")), "FindlsToggleOn" }, { group.help } }
  end, groups)
end

function Prompt:draw_hints()
  if not self:is_open() then
    return
  end
  local place = self.place()
  local above = place.row > vim.o.lines / 2 and place or message_window.status_line()
  if not self.shows_help then
    return message_window.show(self.hints, above)
  end
  message_window.show_rows(help_rows(self.keys), above)
end

function Prompt:draw()
  if not self:is_open() then
    return
  end
  local query = self.query
  local function flag(on, label)
    return { " " .. label, on and "FindlsToggleOn" or "FindlsToggleOff" }
  end
  local chunks = {
    self.field and { self.field.label .. "  ", "FindlsToggleOn" } or { self.text == "" and "F1 keys  " or "", "FindlsToggleOff" },
    self.status, { " " },
    flag(query.case ~= "smart", ({ smart = "smart", sensitive = "Aa", insensitive = "aa" })[query.case]),
    flag(query.wholeWord, "word"), flag(query.regex, ".*"), flag(query.within, table.concat(query.within or { "all" }, ",")),
  }
  for _, name in ipairs({ "ignoreAccents", "loose", "overlapping", "typos" }) do
    chunks[#chunks + 1] = query[name] and flag(true, name) or nil
  end
  vim.api.nvim_buf_set_extmark(self.buffer, namespace, 0, 0, { id = 1, virt_text_pos = "right_align", virt_text = chunks })
end

---Closes the prompt, and then calls a function: after Insert mode has ended, which moves the cursor, and before the next key.
---@param after fun()
function Prompt:close(after)
  if self.closed then
    return
  end
  self.closed = true
  History.add(self.query.pattern)
  message_window.hide()
  local function finish()
    local inside = vim.api.nvim_get_current_win() == self.window
    float.close(self.window)
    if inside and vim.api.nvim_win_is_valid(self.origin) then
      vim.api.nvim_set_current_win(self.origin)
    end
    after()
  end
  if vim.fn.mode() == "i" then
    typeahead.before_next_key(finish)
    typeahead.press([[<C-\><C-n>]])
  else
    vim.cmd("stopinsert")
    finish()
  end
end

return Prompt
