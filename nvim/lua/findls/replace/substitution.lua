-- Reads what :FindlsReplace is given after its flags.
local config = require("findls.common.config")
local last_search = require("findls.find.last_search")

---@class findls.Substitution
---@field asks? boolean at each match
---@field at_once? boolean with no list to confirm

local M = {}

local usage = "write :[range]FindlsReplace /pattern/replacement/, or :FindlsReplace! for the project"

---Splits /pattern/replacement/options, where any punctuation can stand for the slash,
---and is itself written with a backslash before it.
---@param text string
---@return string[] parts none if the text starts with no delimiter
local function split(text)
  local delimiter, parts, at = text:match("^[^%w%s\\\128-\255]"), { "" }, 2
  while delimiter and at <= #text do
    local piece = text:match("^\\?.", at)
    if piece == delimiter then
      table.insert(parts, "")
    else
      parts[#parts] = parts[#parts] .. (piece == "\\" .. delimiter and delimiter or piece)
    end
    at = at + #piece
  end
  return delimiter and parts or {}
end

---Gives a search its pattern and its replacement. If only the replacement is missing, the search still gets the pattern.
---@param search findls.Search
---@return findls.Substitution? substitution, string? problem
function M.read(search)
  if search.replacement then -- given by -r
    return {}
  elseif #search.patterns > 0 then
    return nil, "with -e, give the replacement with -r"
  end
  local pattern, replacement, options, excess = unpack(split(search.query.pattern))
  search.query.pattern, search.replacement = pattern or "", replacement
  if not replacement or excess or (options or ""):find("[^cgiI]") then
    return nil, options and usage .. ". Only c, g, i and I may follow" or usage
  end
  if pattern == "" then
    if not last_search.query() then
      return nil, "an empty pattern stands for the last search, which must be a :FindlsFind"
    end
    search.query.pattern = nil
    search.query.case = search.query.case ~= config.options.case and search.query.case or nil
    search.query = vim.tbl_extend("force", last_search.query(), search.query) -- with the flags that were given here
  end
  for letter in (options or ""):gmatch("[iI]") do
    search.query.case = letter == "i" and "insensitive" or "sensitive"
  end
  return { asks = (options or ""):find("c") ~= nil, at_once = (options or ""):find("g") ~= nil }
end

return M
