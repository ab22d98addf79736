-- Keeps a query's matches highlighted in every window, through scrolling and edits.
local Highlighter = require("findls.results.highlighter")
local requests = require("findls.server.requests")

---@class findls.AutoHighlighter
---@field highlighter findls.Highlighter
---@field query? findls.Query nil while the highlighter is off
---@field place? fun(): integer, findls.Range the only buffer and lines to highlight
local AutoHighlighter = {}
AutoHighlighter.__index = AutoHighlighter

---@type table<findls.AutoHighlighter, true>
local active = {}

---@type table<integer, string> what each window showed when it was last drawn
local views = {}
local is_scheduled = false

---@param window integer
---@return boolean
local function shows_highlights(window)
  local buftype = vim.bo[vim.api.nvim_win_get_buf(window)].buftype
  local is_popup = vim.api.nvim_win_get_config(window).relative ~= "" and buftype ~= ""
  return not is_popup and buftype ~= "terminal"
end

function AutoHighlighter:refresh()
  local buffer, range
  if self.place then
    buffer, range = self.place()
  end
  self.highlighter:show(vim.tbl_filter(function(window)
    return buffer and vim.api.nvim_win_get_buf(window) == buffer or not buffer and shows_highlights(window)
  end, vim.api.nvim_tabpage_list_wins(0)), { query = self.query, scope = requests.within(range) })
end

local function refresh_all()
  is_scheduled = false
  for auto in pairs(active) do
    auto:refresh()
  end
end

-- No autocommand tells of every scroll and edit in every window, but each leads to a redraw.
vim.api.nvim_set_decoration_provider(vim.api.nvim_create_namespace("findls.auto_highlighter"), {
  on_start = function()
    return next(active) ~= nil
  end,
  on_win = function(_, window, buffer, top, bottom)
    local view = table.concat({ buffer, vim.api.nvim_buf_get_changedtick(buffer), top, bottom }, " ")
    if views[window] ~= view and not is_scheduled and shows_highlights(window) then
      is_scheduled = true
      vim.schedule(refresh_all)
    end
    views[window] = view
    return false
  end,
})
vim.api.nvim_create_autocmd("TabEnter", {
  group = vim.api.nvim_create_augroup("findls.auto_highlighter", {}),
  callback = function()
    views = {}
  end,
})

---@param group string
---@param priority integer
---@return findls.AutoHighlighter
function AutoHighlighter.new(group, priority)
  return setmetatable({ highlighter = Highlighter.new(group, priority) }, AutoHighlighter)
end

---@param query findls.Query
---@param place (fun(): integer, findls.Range)?
function AutoHighlighter:turn_on(query, place)
  if self.query ~= query then
    self.query, self.place, active[self] = query, place, true
    self:refresh()
  end
end

function AutoHighlighter:turn_off()
  self.query, active[self] = nil, nil
  self.highlighter:clear()
end

return AutoHighlighter
