-- What the user is told. Nothing here stops for a "Press ENTER".
local float = require("findls.ui.float")
local message_window = require("findls.ui.message_window")

---@alias findls.Notice { kind: string, message: string, uri: string?, reason: string? }

local M = {}

---A plugin that has taken over notifications has room for long messages.
---@return boolean
local function is_notify_replaced()
  local source = debug.getinfo(vim.notify, "S").source:gsub("^@", "")
  return not (source:find("^=?%?$") or vim.startswith(source, "vim/") or vim.startswith(source, vim.env.VIMRUNTIME))
end

---@param message string
---@param level integer?
function M.say(message, level)
  message, level = "findls: " .. message:gsub("%z", "^@"), level or vim.log.levels.INFO
  if is_notify_replaced() or not float.is_possible() then
    return vim.notify(message, level)
  end
  local rows = message_window.wrap(message, math.max(1, vim.v.echospace))
  for _, row in ipairs(rows) do -- sent one at a time, all rows reach :messages
    vim.cmd("redraw")
    vim.notify(row, level)
  end
  if #rows > 1 then
    vim.cmd("redraw | echo")
    message_window.show_until_moved({ message })
  end
end

---@param message string
function M.warn(message)
  M.say(message, vim.log.levels.WARN)
end

---Cuts a message to what the message line has room for.
---@param message string
---@return string
function M.clipped(message)
  local rows = message_window.wrap(message, math.max(1, vim.v.echospace - 10))
  return rows[1] .. (rows[2] and "…" or "")
end

---Reports whether the command-line window keeps other windows from being entered, and tells the user if so.
---@return boolean
function M.blocked_by_cmdwin()
  local is_blocked = not float.is_possible()
  if is_blocked then
    M.warn("close the command-line window first")
  end
  return is_blocked
end

---Returns the messages of some notices, with short paths. A hint says what to type.
---@param notices findls.Notice[]
---@return string[] hints, string[] others
function M.split_notices(notices)
  local hints, others = {}, {}
  for _, notice in ipairs(notices) do
    local message = notice.message:gsub(vim.pesc(vim.fn.getcwd() .. "/"), "", 1)
    table.insert((notice.kind == "pattern" or notice.kind == "scope") and hints or others, message)
  end
  return hints, others
end

---Tells how a command went.
---@param summary string?
---@param notices findls.Notice[]
function M.outcome(summary, notices)
  local hints, others = M.split_notices(notices)
  if not float.is_possible() then
    vim.list_extend(others, hints)
    hints = {}
  end
  if #others > 0 then
    M.warn((summary and summary .. "\n" or "") .. table.concat(others, "\n"))
  elseif summary then
    M.say(summary)
  end
  message_window.show_until_moved(hints)
end

---@param count integer
---@param noun string
---@return string
function M.counted(count, noun)
  return ("%d %s%s"):format(count, noun, count == 1 and "" or "s")
end

---@param result { count: integer, fileCount: integer, truncated: boolean }
---@return string
function M.totals(result)
  local totals = ("%s in %s"):format(M.counted(result.count, "result"), M.counted(result.fileCount, "file"))
  return result.truncated and "there are more than the first " .. totals or totals
end

return M
