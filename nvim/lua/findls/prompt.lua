-- The one-line input of :FindlsFind and :FindlsLive, with the toggles of a query.
local float = require("findls.float")

---@class findls.PromptOptions
---@field place table
---@field query findls.Query changed in place
---@field on_change fun()
---@field on_cancel fun()
---@field keys table<string, fun()>

---@class findls.Prompt: findls.PromptOptions
---@field buffer integer
---@field window integer
---@field origin integer the window to go back to
---@field text string as it was last read
---@field status findls.Chunk
---@field other? { label: string, set: fun(text: string) } what is being edited, if not the pattern
---@field closed? boolean
local Prompt = {}
Prompt.__index = Prompt

local namespace = vim.api.nvim_create_namespace("findls.prompt")

local next_case = { smart = "sensitive", sensitive = "insensitive", insensitive = "smart" }
local next_within = { [""] = { "code" }, code = { "comment" }, comment = { "string" } }

---@type table<string, fun(query: findls.Query)>
local toggles = {
  ["<M-c>"] = function(query)
    query.case = next_case[query.case]
  end,
  ["<M-w>"] = function(query)
    query.wholeWord = not query.wholeWord
  end,
  ["<M-r>"] = function(query)
    query.regex = not query.regex
  end,
  ["<M-k>"] = function(query)
    query.within = next_within[table.concat(query.within or {})]
  end,
}

---@param options findls.PromptOptions
---@return findls.Prompt
function Prompt.open(options)
  local self = setmetatable(options, Prompt)
  self.origin, self.status = vim.api.nvim_get_current_win(), { "" }
  self.buffer, self.window = float.open(self.place, true)
  self:set_text(self.query.pattern)
  vim.bo[self.buffer].filetype = "findls"

  local function cancel()
    self:close(self.on_cancel)
  end
  local keys = vim.tbl_extend("keep", self.keys, { ["<Esc>"] = cancel, ["<C-c>"] = cancel })
  for key, toggle in pairs(toggles) do
    keys[key] = function()
      toggle(self.query)
      self.on_change()
    end
  end
  for key, action in pairs(keys) do
    vim.keymap.set({ "i", "n" }, key, function()
      if not self.closed then -- its window outlasts it until insert mode has ended
        self:read() -- keys that were typed ahead have not been seen yet
        action()
        self:draw()
      end
    end, { buffer = self.buffer, nowait = true })
  end
  vim.api.nvim_buf_attach(self.buffer, false, { on_lines = vim.schedule_wrap(function()
    self:read()
  end) })
  vim.api.nvim_create_autocmd({ "WinLeave", "VimResized" }, { buffer = self.buffer, callback = vim.schedule_wrap(cancel) })
  vim.cmd("startinsert!")
  return self
end

---@param text string
function Prompt:set_text(text)
  self.text = text
  vim.api.nvim_buf_set_lines(self.buffer, 0, -1, true, vim.split(text, "\n", { plain = true }))
  vim.api.nvim_win_set_cursor(self.window, { 1, #text })
end

---A window that is closed from outside goes a moment before the prompt hears of it.
---@return boolean
function Prompt:is_open()
  return not self.closed and vim.api.nvim_buf_is_loaded(self.buffer)
end

function Prompt:read()
  local text = self:is_open() and table.concat(vim.api.nvim_buf_get_lines(self.buffer, 0, -1, true), "\n")
  if text and text ~= self.text then
    self.text = text
    if self.other then
      self.other.set(text)
    else
      self.query.pattern = text
    end
    self.on_change()
  end
end

---Switches to editing something else, or back to the pattern.
---@param other { label: string, set: fun(text: string) }?
---@param text string?
function Prompt:edit(other, text)
  self.other = other
  self:set_text(text or self.query.pattern)
end

---@param text string
---@param group string?
function Prompt:show(text, group)
  self.status = { text, group or "FindlsCount" }
  self:draw()
end

function Prompt:draw()
  if not self:is_open() then
    return
  end
  local query = self.query
  local function flag(on, label)
    return { " " .. label, on and "FindlsToggleOn" or "FindlsToggleOff" }
  end
  vim.api.nvim_buf_set_extmark(self.buffer, namespace, 0, 0, {
    id = 1,
    virt_text_pos = "right_align",
    virt_text = {
      { self.other and self.other.label .. "  " or "", "FindlsToggleOn" }, self.status, { " " },
      flag(query.case ~= "smart", ({ smart = "smart", sensitive = "Aa", insensitive = "aa" })[query.case]),
      flag(query.wholeWord, "word"), flag(query.regex, ".*"), flag(query.within, table.concat(query.within or { "all" }, ",")),
    },
  })
end

---Closes it, and then calls a function: not before insert mode has ended, which moves the cursor.
---@param after fun()
function Prompt:close(after)
  if self.closed then
    return
  end
  self.closed = true
  local function finish()
    local inside = vim.api.nvim_get_current_win() == self.window
    float.close(self.window)
    if inside and vim.api.nvim_win_is_valid(self.origin) then
      vim.api.nvim_set_current_win(self.origin)
    end
    after()
  end
  vim.cmd("stopinsert")
  if vim.fn.mode() == "i" then
    vim.api.nvim_create_autocmd("InsertLeave", { once = true, callback = vim.schedule_wrap(finish) })
    vim.api.nvim_input("<Ignore>") -- insert mode ends only when it next gets a key
  else
    finish()
  end
end

return Prompt
