-- Typing in a prompt. Each key edits the line through the API and not as Insert mode does,
-- so "." still repeats the user's last change, and no plugin adds pairs or abbreviations.
local compat = require("findls.common.compat")
local typeahead = require("findls.common.typeahead")

local M = {}

---A line break is held as a NUL, so that the text stays on one line.
---@param text string
---@return string
function M.to_line(text)
  return (text:gsub("\n", "\0"))
end

---@return string before, string after
local function around_cursor()
  local line, column = vim.api.nvim_get_current_line(), vim.api.nvim_win_get_cursor(0)[2]
  return line:sub(1, column), line:sub(column + 1)
end

---@param before string
---@param after string
local function set_around_cursor(before, after)
  vim.api.nvim_set_current_line(before .. after)
  vim.api.nvim_win_set_cursor(0, { vim.fn.line("."), #before })
end

---@param text string
function M.insert(text)
  local before, after = around_cursor()
  set_around_cursor(before .. M.to_line(text), after)
end

---@param pattern string a Vim regex for what to delete at the end of the text before the cursor
---@return fun()
local function deleting(pattern)
  return function()
    local before, after = around_cursor()
    local start = vim.fn.match((before:gsub("%z", "\n")), pattern)
    set_around_cursor(start < 0 and before or before:sub(1, start), after)
  end
end

---What CTRL-R and one of these keys takes from the cursor of the user's window.
local cursor_texts = { ["\23"] = "<cword>", ["\1"] = "<cWORD>", ["\6"] = "<cfile>" }

---@param key string
---@return string
local function text_for(key)
  if cursor_texts[key] then
    local found, text = pcall(vim.fn.expand, cursor_texts[key])
    return found and text or ""
  elseif key == "\12" then
    return vim.api.nvim_get_current_line()
  end
  local lines = key:find("^[%w%p]$") and vim.fn.getreg(key, 1, true) or {}
  return table.concat(lines, "\n")
end

---@param origin integer the user's window
local function insert_register(origin)
  local key = typeahead.read_key()
  if key == "\18" or key == "\15" then -- these mean "literally", as every insertion is here
    key = typeahead.read_key()
  end
  if key == "=" then
    local evaluated, value = pcall(function()
      return vim.fn.eval(vim.fn.input("="))
    end)
    return M.insert(evaluated and tostring(value) or "")
  end
  local text = ""
  if vim.api.nvim_win_is_valid(origin) then
    vim.api.nvim_win_call(origin, function()
      text = text_for(key)
    end)
  end
  local typed = key == "\23" and around_cursor():match("[%w_\128-\255]+$")
  if typed and text:sub(1, #typed):lower() == typed:lower() then -- as after /, CTRL-R CTRL-W completes the word
    text = text:sub(#typed + 1)
  end
  M.insert(text)
end

---Maps the keys that plugins also map, often as Insert mode starts. So the prompt calls this function again at InsertEnter.
---@param buffer integer
function M.map_characters(buffer)
  for code = 32, 126 do
    compat.map(buffer, "i", ("<Char-%d>"):format(code), function()
      M.insert(string.char(code))
    end)
  end
  compat.map(buffer, "i", "<BS>", deleting(".$"))
end

---Neovim would add pasted text to the change that "." repeats. And with 'paste' no key would be mapped.
---@param buffer integer
local function guard_pasting(buffer)
  local paste, had_option = vim.paste, vim.o.paste
  local function paste_in_prompt(lines, phase)
    if vim.api.nvim_get_current_buf() ~= buffer then
      return paste(lines, phase)
    end
    M.insert((table.concat(lines, "\n"):gsub("\r\n?", "\n")))
    return false -- a paste that is cancelled is not recorded
  end
  vim.paste, vim.o.paste = paste_in_prompt, false
  vim.api.nvim_buf_attach(buffer, false, { on_detach = function()
    vim.paste = vim.paste == paste_in_prompt and paste or vim.paste
    vim.o.paste = had_option
  end })
end

---@param buffer integer
---@param origin integer the user's window
function M.attach(buffer, origin)
  local function break_line()
    M.insert("\n")
  end
  for key, action in pairs({
    ["<C-h>"] = deleting(".$"),
    ["<C-w>"] = deleting([[\v(\k+|(\k@!\S)+)?\s*$]]),
    ["<C-u>"] = deleting("^"),
    ["<Del>"] = function()
      local before, after = around_cursor()
      set_around_cursor(before, (after:gsub("^.[\128-\191]*", "")))
    end,
    ["<Tab>"] = function()
      M.insert("\t")
    end,
    ["<C-j>"] = break_line,
    ["<S-CR>"] = break_line,
    ["<C-r>"] = function()
      insert_register(origin)
    end,
  }) do
    compat.map(buffer, "i", key, action)
  end
  compat.on(buffer, "InsertCharPre", function() -- for the characters beyond ASCII
    local character = vim.v.char
    vim.v.char = ""
    typeahead.before_next_key(function()
      return vim.api.nvim_get_current_buf() == buffer and M.insert(character)
    end)
  end)
  guard_pasting(buffer)
end

return M
