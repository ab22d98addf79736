-- A prompt's history is Vim's search history, which Neovim keeps between sessions.

---@class findls.History
---@field typed string only entries that start with this text are recalled, as after /
---@field at integer how far back the recalled entry is; 0 for the typed text
local History = {}
History.__index = History

---@param pattern string
function History.add(pattern)
  if pattern ~= "" and not pattern:find("%z") then
    vim.fn.histadd("/", pattern)
  end
end

---@param typed string
---@return findls.History
function History.new(typed)
  return setmetatable({ typed = typed, at = 0 }, History)
end

---@param by integer 1 for an older entry, -1 for a newer one
---@return string? text nil if there is none
function History:recall(by)
  local at = self.at + by
  while at > 0 do
    local entry = vim.fn.histget("/", -at)
    if entry == "" then
      return nil
    end
    entry = entry:match([[^\<([%w_]+)\>$]]) or entry -- as * leaves it
    if vim.startswith(entry, self.typed) then
      self.at = at
      return entry
    end
    at = at + by
  end
  self.at = 0
  return self.typed
end

return History
