-- Words with spaces between. A word that holds a space is put in quotes.
local M = {}

---@param text string
---@return string word, string rest what follows the one space after the word
function M.first(text)
  local quote = text:match("^['\"]")
  if quote then
    local word, rest = (text .. " "):match("^.(.-)" .. quote .. " (.*)$")
    if word then
      return word, rest:sub(1, -2)
    end
  end
  return text:match("^(%S*)%s?(.*)$")
end

---@param text string
---@return string[]
function M.split(text)
  local words = {}
  while text:find("%S") do
    words[#words + 1], text = M.first((text:gsub("^%s+", "")))
  end
  return words
end

---@param words string[]
---@return string
function M.join(words)
  return table.concat(vim.tbl_map(function(word)
    local quote = word:find('"', 1, true) and "'" or '"'
    return (word:find("%s") or word:find("^['\"]")) and quote .. word .. quote or word
  end, words), " ")
end

return M
