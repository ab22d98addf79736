-- Reads the flags at the start of a command's arguments. What follows them is taken as it is.
local file_types = require("findls.arguments.file_types")
local flags = require("findls.arguments.flags")
local words = require("findls.arguments.words")

---@alias findls.GivenFlag { name: string, flag: findls.Flag, value: string? }

local M = {}

---Reads -iw, -C3 or -tgo. Other values may not touch their flag, so that -error stays a pattern.
---@param word string
---@return findls.GivenFlag[]?
local function short_flags(word)
  local given = {}
  for at, letter in word:sub(2):gmatch("()(.)") do
    local name, rest = "-" .. letter, word:sub(at + 2)
    local flag = flags.by_name[name]
    if not flag then
      return nil
    end
    table.insert(given, { name = name, flag = flag })
    if flag.takes_value and rest ~= "" then
      given[#given].value = rest
      local fits = flag.topic == "context" and rest:find("^%d+$") or letter:lower() == "t" and file_types.glob(rest)
      return fits and given or nil
    elseif flag.takes_value and at > 1 and flag.topic ~= "files" and flag.topic ~= "context" then
      return nil -- a word such as -wise
    end
  end
  return given[1] and given
end

---@param text string
---@return findls.GivenFlag[]? given nil if the text starts with no flag
---@return string? rest
local function next_flags(text)
  local name, after = text:match("^(%-%-[%l-]+)=(.*)$")
  if flags.by_name[name] and flags.by_name[name].takes_value then
    local value, rest = words.first(after)
    return { { name = name, flag = flags.by_name[name], value = value } }, rest
  end
  local word, rest = text:match("^(%-%S+) ?(.*)$")
  local given = flags.by_name[word] and { { name = word, flag = flags.by_name[word] } } or word and short_flags(word)
  local last = given and given[#given]
  if last and last.flag.takes_value and not last.value then
    if not rest:find("%S") then
      return nil
    end
    last.value, rest = words.first((rest:gsub("^%s+", "")))
  end
  return given, rest
end

---@param text string
---@return findls.GivenFlag[] given
---@return string rest
---@return boolean ended whether -- stood before the rest
function M.read(text)
  local all = {}
  while true do
    local given, rest = next_flags(text)
    if not given then
      local ended = text == "--" or vim.startswith(text, "-- ")
      return all, ended and text:sub(4) or text, ended
    end
    vim.list_extend(all, given)
    text = rest
  end
end

---Returns a hint if a pattern starts with what was perhaps meant as a flag.
---@param pattern string
---@return string?
function M.hint_for(pattern)
  local name = pattern:match("^%-%-?%a[%w-]*")
  if not name then
    return nil
  end
  local elsewhere, reason = flags.elsewhere[name], "is no flag"
  if flags.by_name[name] then
    reason = flags.by_name[name].takes_value and "lacks its value" or "takes no value"
  elseif elsewhere then
    reason = elsewhere == true and "is only for the command line" or ("is the setting %s here"):format(elsewhere)
  elseif #name > 4 then
    for _, flag in ipairs(flags.all) do
      local long = flag.names[2] or flag.names[1]
      if vim.startswith(long, name) or #long > 4 and vim.startswith(name, long) or long == "-" .. name then
        reason = ("is no flag (%s is)"):format(long)
      end
    end
  end
  return ("%s %s, so it starts the pattern. If you meant that, put -- before it"):format(name, reason)
end

return M
