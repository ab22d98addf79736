-- What the picker's prompt can edit besides the pattern.
local flags = require("findls.arguments.flags")
local words = require("findls.arguments.words")

local M = {}

---@param search findls.Search
---@return findls.Field
function M.globs(search)
  return {
    label = "globs: *.c !test",
    get = function()
      return words.join(search.globs)
    end,
    set = function(text)
      search.globs, search.types = words.split(text), {}
    end,
  }
end

local condition_flags = { ["--and"] = true, ["--not"] = true, ["--and-file"] = true, ["--not-file"] = true }

---@param search findls.Search
---@return findls.Field
function M.conditions(search)
  return {
    label = "narrow: with !without --not-file x",
    get = function()
      local list = {}
      for _, condition in ipairs(search.conditions) do
        local is_short = condition.per == "line" and not condition.pattern:find("^[!-]")
        if not is_short then
          table.insert(list, (condition.absent and "--not" or "--and") .. (condition.per == "file" and "-file" or ""))
        end
        table.insert(list, (is_short and condition.absent and "!" or "") .. condition.pattern)
      end
      return words.join(list)
    end,
    set = function(text)
      search.conditions = {}
      local flag
      for _, word in ipairs(words.split(text)) do
        if not flag and condition_flags[word] then
          flag = word
        elseif flag or word ~= "!" then
          local is_negated = not flag and word:sub(1, 1) == "!"
          flags.by_name[flag or is_negated and "--not" or "--and"].apply(search, is_negated and word:sub(2) or word)
          flag = nil
        end
      end
    end,
  }
end

---Says in a few words what narrows a search.
---@param search findls.Search
---@return string
function M.summary(search)
  local parts = { words.join(search.globs), M.conditions(search).get() }
  for name, wanted in pairs(search.types) do
    table.insert(parts, (wanted and "-t " or "-T ") .. name)
  end
  for _, folder in ipairs(search.folders) do
    table.insert(parts, vim.fn.fnamemodify(folder, ":~:."))
  end
  table.insert(parts, search.range and ("lines %d-%d"):format(search.range.start.line + 1, search.range["end"].line) or "")
  table.insert(parts, search.ignored and "--no-ignore" or "")
  return table.concat(vim.tbl_filter(function(part)
    return part ~= ""
  end, parts), "  ")
end

return M
