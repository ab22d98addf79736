-- A floating window for messages. On the message line a long one would stop for a "Press ENTER".
local float = require("findls.ui.float")

local M = {}

---@type integer?
local window

---@type string[] the messages that are shown until the user moves
local until_moved = {}

---Breaks a message into rows.
---@param message string
---@param width integer
---@return string[]
function M.wrap(message, width)
  local rows = {}
  for line in message:gsub("%z", "^@"):gmatch("[^\n]+") do
    local row = ""
    for word in line:gmatch("[^ ]+ *") do
      -- A word that no row can hold goes character by character.
      local pieces = vim.fn.strdisplaywidth(word) > width and vim.fn.split(word, [[\zs]]) or { word }
      for _, piece in ipairs(pieces) do
        if row ~= "" and vim.fn.strdisplaywidth(row .. piece) > width then
          table.insert(rows, row)
          row = ""
        end
        row = row .. piece
      end
    end
    table.insert(rows, row)
  end
  return rows
end

---@param messages string[]
---@param width integer
---@return findls.Chunk[][]
function M.rows(messages, width)
  return vim.tbl_map(function(row)
    return { { row, "FindlsNotice" } }
  end, M.wrap(table.concat(messages, "\n"), width))
end

function M.hide()
  vim.api.nvim_create_augroup("findls.message_window", {})
  float.close(window)
  window, until_moved = nil, {}
end

---Shows rows in place of earlier ones, until they are hidden.
---@param rows findls.Chunk[][]
---@param above { row: integer, col: integer, width: integer } the place that the window sits on top of
function M.show_rows(rows, above)
  M.hide()
  local height = math.max(1, above.row - 2)
  if #rows > height then
    local rest = { { ("and %d more lines"):format(#rows - height + 1), "FindlsLineNumber" } }
    rows = vim.list_extend(vim.list_slice(rows, 1, height - 1), { rest })
  end
  if #rows > 0 then
    local buffer
    buffer, window = float.open({ row = math.max(0, above.row - #rows - 2), col = above.col, width = above.width, height = #rows }, false)
    vim.api.nvim_win_set_config(window, { zindex = 60 }) -- over the picker
    float.fill(buffer, rows)
  end
end

---@return { row: integer, col: integer, width: integer }
function M.status_line()
  return { row = vim.o.lines - vim.o.cmdheight - 1, col = 0, width = vim.o.columns - 2 }
end

---@param messages string[]
---@param above { row: integer, col: integer, width: integer }? by default the status line
function M.show(messages, above)
  above = above or M.status_line()
  M.show_rows(M.rows(messages, above.width), above)
end

---Adds messages, which stay until the user goes on to something else.
---@param messages string[]
function M.show_until_moved(messages)
  if #messages == 0 then
    return
  end
  local all = vim.list_extend(until_moved, messages)
  M.show(all)
  until_moved = all
  local function place()
    return { vim.api.nvim_get_current_win(), vim.api.nvim_get_current_buf(), vim.api.nvim_win_get_cursor(0) }
  end
  local shown, shown_at = window, place()
  vim.api.nvim_create_autocmd({ "CursorMoved", "CursorMovedI", "InsertEnter", "CmdlineEnter" }, {
    group = "findls.message_window",
    callback = function(event)
      -- A window that the command has just opened also gives a CursorMoved.
      if not vim.startswith(event.event, "CursorMoved") or not vim.deep_equal(place(), shown_at) then
        until_moved = {}
        vim.schedule(function()
          if window == shown and float.is_possible() then
            M.hide()
          end
        end)
      end
    end,
  })
end

return M
