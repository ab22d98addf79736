-- What the user is told.
local M = {}

---@param message string
---@param level integer?
function M.say(message, level)
  vim.notify("findls: " .. message, level or vim.log.levels.INFO)
end

---@param message string
function M.warn(message)
  M.say(message, vim.log.levels.WARN)
end

---@param notice findls.Notice
---@return string message with a short path
function M.message_of(notice)
  return (notice.message:gsub(vim.pesc(vim.fn.getcwd() .. "/"), "", 1))
end

---@param notices findls.Notice[]
function M.notices(notices)
  if #notices > 0 then
    M.warn(table.concat(vim.tbl_map(M.message_of, notices), "\n"))
  end
end

---@param count integer
---@param noun string
---@return string
function M.counted(count, noun)
  return ("%d %s%s"):format(count, noun, count == 1 and "" or "s")
end

return M
