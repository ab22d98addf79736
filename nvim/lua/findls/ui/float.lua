-- Floating windows, and lines of highlighted text in them.
---@alias findls.Place { row: integer, col: integer, width: integer, height: integer }

local M = {}

---@return boolean
function M.is_possible()
  return vim.fn.getcmdwintype() == ""
end

---@param place findls.Place
---@return table
local function config_of(place)
  return { relative = "editor", row = place.row, col = place.col, width = math.max(1, place.width), height = math.max(1, place.height) }
end

---Opens a scratch buffer in a floating window. The buffer goes when the window does.
---@param place findls.Place
---@param enter boolean
---@return integer buffer, integer window
function M.open(place, enter)
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.bo[buffer].bufhidden = "wipe"
  vim.bo[buffer].undolevels = -1
  local looks = { style = "minimal", border = "rounded", focusable = enter }
  local has_winbar = vim.fn.exists("+winbar") == 1 -- 'winbar' is inherited, and is an error in a window of one row
  looks.height = has_winbar and math.max(2, place.height) or nil
  local window = vim.api.nvim_open_win(buffer, enter, vim.tbl_extend("force", config_of(place), looks))
  vim.api.nvim_win_call(window, function()
    vim.cmd("setlocal nowrap nofoldenable winhighlight=NormalFloat:FindlsNormal,FloatBorder:FindlsBorder,CursorLine:FindlsSelection")
    vim.cmd(has_winbar and "setlocal winbar=" or "")
  end)
  M.move(window, place)
  return buffer, window
end

---@param window integer
---@param place findls.Place
function M.move(window, place)
  if vim.api.nvim_win_is_valid(window) then
    vim.api.nvim_win_set_config(window, config_of(place))
  end
end

---@param window integer?
function M.close(window)
  if window and vim.api.nvim_win_is_valid(window) then
    vim.api.nvim_win_close(window, true)
  end
end

---Returns the row of a window that the mouse is on. getmousepos() overlooks a window that cannot be entered.
---@param window integer
---@return integer? row from 1, with 0 for the top border; nil if the mouse is elsewhere
function M.mouse_row(window)
  local mouse, corner = vim.fn.getmousepos(), vim.api.nvim_win_get_position(window)
  local row, column = mouse.screenrow - 1 - corner[1], mouse.screencol - 1 - corner[2]
  local is_inside = row >= 0 and row <= vim.api.nvim_win_get_height(window) + 1
    and column >= 0 and column <= vim.api.nvim_win_get_width(window) + 1
  return is_inside and row or nil
end

---Returns most of the screen, less the border.
---@return findls.Place
function M.large()
  local width, height = math.floor(vim.o.columns * 0.9) - 2, math.floor((vim.o.lines - vim.o.cmdheight) * 0.85) - 2
  return { row = math.floor((vim.o.lines - height) / 2) - 2, col = math.floor((vim.o.columns - width) / 2) - 1, width = width, height = height }
end

local namespace = vim.api.nvim_create_namespace("findls.float")

---@alias findls.Chunk { [1]: string, [2]: string? } text, and its highlight group

---Fills a buffer with lines made of chunks.
---@param buffer integer
---@param rows findls.Chunk[][]
function M.fill(buffer, rows)
  local lines, marks = {}, {}
  for i, chunks in ipairs(rows) do
    local line = ""
    for _, chunk in ipairs(chunks) do
      if chunk[2] then
        table.insert(marks, { i - 1, #line, { end_col = #line + #chunk[1], hl_group = chunk[2] } })
      end
      line = line .. chunk[1]:gsub("\n", "\0") -- a line cannot hold a line break; NUL shows as ^@
    end
    lines[i] = line
  end
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  vim.api.nvim_buf_set_lines(buffer, 0, -1, true, lines)
  for _, mark in ipairs(marks) do
    vim.api.nvim_buf_set_extmark(buffer, namespace, unpack(mark))
  end
end

---Cuts an item's text in three, without its indentation and with little before the match.
---@param item findls.Item
---@param lead integer
---@return string before, string match, string after
function M.excerpt(item, lead)
  local before = item.text:sub(1, item.text_col - 1):gsub("^%s+", ""):gsub("\t", " ")
  if #before > lead then
    before = "…" .. before:sub(-lead):gsub("^[\128-\191]+", "")
  end
  return before, item.text:sub(item.text_col, item.text_end_col - 1), (item.text:sub(item.text_end_col):gsub("\t", " "))
end

return M
