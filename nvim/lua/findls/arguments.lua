-- The arguments of the commands: some flags, and then text that is taken as it is.
local config = require("findls.config")

local M = {}

---@class findls.Arguments
---@field query findls.Query
---@field globs string
---@field preserve_case boolean

local flags = {
  ["-i"] = { case = "insensitive" },
  ["-s"] = { case = "sensitive" },
  ["-S"] = { case = "smart" },
  ["-w"] = { wholeWord = true },
  ["--regex"] = { regex = true },
  ["--within=code"] = { within = { "code" } },
  ["--within=comment"] = { within = { "comment" } },
  ["--within=string"] = { within = { "string" } },
}

---@param query table|string|nil
---@return findls.Query
function M.query(query)
  return vim.tbl_extend("force", { pattern = "", case = config.options.case }, type(query) == "string" and { pattern = query } or query or {})
end

---@param text string
---@return findls.Arguments
function M.parse(text)
  local parsed = { query = M.query(), globs = "", preserve_case = false }
  while true do
    local word, rest = text:match("^(%S+) ?(.*)$")
    if flags[word] then
      parsed.query = vim.tbl_extend("force", parsed.query, flags[word])
    elseif word == "--preserve-case" then
      parsed.preserve_case = true
    elseif word == "-g" and rest ~= "" then
      word, rest = rest:match("^(%S*) ?(.*)$")
      parsed.globs = vim.trim(parsed.globs .. " " .. word)
    else
      parsed.query.pattern = word == "--" and rest or text
      return parsed
    end
    text = rest
  end
end

---@param globs string with spaces between; one with ! before it excludes
---@return { include: string[], exclude: string[] }
function M.scope(globs)
  local scope = { include = {}, exclude = {} }
  for negated, glob in globs:gmatch("(!?)([^%s!]%S*)") do
    table.insert(negated == "!" and scope.exclude or scope.include, glob)
  end
  return scope
end

---Splits /pattern/replacement/, where any punctuation can stand for the slash,
---and is itself written with a backslash before it.
---@param text string
---@return string? pattern, string? replacement
function M.substitution(text)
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
  if #parts == 2 or #parts == 3 and parts[3] == "" then
    return parts[1], parts[2]
  end
end

---Completes flags, and words from the lines around the cursor.
---@param lead string
---@return string[]
function M.complete(lead)
  local candidates
  if lead:sub(1, 1) == "-" then
    candidates = vim.list_extend(vim.tbl_keys(flags), { "--preserve-case", "-g" })
  else
    local line, seen = vim.fn.line("."), {}
    for word in table.concat(vim.api.nvim_buf_get_lines(0, math.max(0, line - 500), line + 500, false), " "):gmatch("[%w_\128-\255]+") do
      seen[word] = true
    end
    candidates = vim.tbl_keys(seen)
  end
  table.sort(candidates)
  return vim.tbl_filter(function(candidate)
    return vim.startswith(candidate, lead)
  end, candidates)
end

return M
