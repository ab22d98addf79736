-- Shows hints: the notices that say what to type. They are longer than the message
-- line, which would stop for a "Press ENTER", so they get a floating window.
local float = require("findls.float")
local report = require("findls.report")

---@alias findls.Notice { kind: string, message: string, uri: string? }

local M = {}

---@type integer?
local window

---@param notices findls.Notice[]
---@return findls.Notice[] hints, findls.Notice[] others
function M.split(notices)
  local hints, others = {}, {}
  for _, notice in ipairs(notices) do
    table.insert((notice.kind == "pattern" or notice.kind == "scope") and hints or others, notice)
  end
  return hints, others
end

---Returns the hints among some notices, broken into rows of a width.
---@param notices findls.Notice[]
---@param width integer
---@return findls.Chunk[][]
function M.rows(notices, width)
  local rows = {}
  for _, hint in ipairs((M.split(notices))) do
    local row = ""
    for word in report.message_of(hint):gsub("%z", "^@"):gmatch("[^ ]+ *") do
      -- A word that no row can hold goes character by character.
      local pieces = vim.fn.strdisplaywidth(word) > width and vim.fn.split(word, [[\zs]]) or { word }
      for _, piece in ipairs(pieces) do
        if row ~= "" and vim.fn.strdisplaywidth(row .. piece) > width then
          table.insert(rows, { { row, "FindlsNotice" } })
          row = ""
        end
        row = row .. piece
      end
    end
    table.insert(rows, { { row, "FindlsNotice" } })
  end
  return rows
end

function M.hide()
  vim.api.nvim_create_augroup("findls.hints", {})
  float.close(window)
  window = nil
end

---Shows the hints among some notices, in place of earlier ones, until they are hidden.
---@param notices findls.Notice[]
---@param above { row: integer, col: integer, width: integer }? a window's place; by default the status line
function M.show(notices, above)
  M.hide()
  above = above or { row = vim.o.lines - vim.o.cmdheight - 1, col = 0, width = vim.o.columns - 2 }
  local rows = M.rows(notices, above.width)
  if #rows > 0 then
    local buffer
    buffer, window = float.open({ row = math.max(0, above.row - #rows - 2), col = above.col, width = above.width, height = #rows }, false)
    vim.api.nvim_win_set_config(window, { zindex = 60 }) -- over the picker
    float.fill(buffer, rows)
  end
end

---Shows the hints among some notices until the user goes on to something else.
---@param notices findls.Notice[]
function M.show_until_moved(notices)
  if vim.fn.getcmdwintype() ~= "" then -- no window can open now
    return report.notices((M.split(notices)))
  end
  M.show(notices)
  if not window then
    return
  end
  local function place()
    return { vim.api.nvim_get_current_win(), vim.api.nvim_get_current_buf(), vim.api.nvim_win_get_cursor(0) }
  end
  local shown, shown_at = window, place()
  vim.api.nvim_create_autocmd({ "CursorMoved", "CursorMovedI", "InsertEnter", "CmdlineEnter" }, {
    group = "findls.hints",
    callback = vim.schedule_wrap(function(event)
      -- A window that the command has just opened also gives a CursorMoved.
      local moved = not vim.startswith(event.event, "CursorMoved") or not vim.deep_equal(place(), shown_at)
      if moved and window == shown and vim.fn.getcmdwintype() == "" then
        M.hide()
      end
    end),
  })
end

---Tells the user of all the notices of a command that is over.
---@param notices findls.Notice[]
function M.report_all(notices)
  local hints, others = M.split(notices)
  M.show_until_moved(hints)
  report.notices(others)
end

return M
