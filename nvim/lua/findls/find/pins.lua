-- :FindlsPin: words and patterns that stay lit, each in its own colour.
local AutoHighlighter = require("findls.results.auto_highlighter")
local report = require("findls.ui.report")
local requests = require("findls.server.requests")
local server = require("findls.server")

local M = {}

-- The colours are pale enough for black text, on a dark or a light background. Each has its number in a 256-colour terminal.
local colours = {
  { "#87d7ff", 117 }, { "#afff87", 156 }, { "#ffafd7", 218 }, { "#ffaf5f", 215 }, { "#d7afff", 183 }, { "#87ffd7", 122 },
  { "#ff8787", 210 }, { "#d7d787", 186 }, { "#87afff", 111 }, { "#5fd75f", 77 }, { "#d7af87", 180 }, { "#c6c6c6", 251 },
}

local function define_colours()
  for i, colour in ipairs(colours) do
    vim.cmd(("highlight default FindlsPin%d guifg=#000000 ctermfg=16 guibg=%s ctermbg=%d"):format(i, colour[1], colour[2]))
  end
end

---@type findls.AutoHighlighter[]
local pins = {}
for i = 1, #colours do
  pins[i] = AutoHighlighter.new("FindlsPin" .. i, 160 + i)
end

---@param query findls.Query
---@return findls.AutoHighlighter?
local function pin_of(query)
  for _, pin in ipairs(pins) do
    if pin.query and pin.query.pattern == query.pattern then
      return pin
    end
  end
end

---@param query findls.Query
---@return string outcome
local function add(query)
  local free = vim.tbl_filter(function(pin)
    return not pin.query
  end, pins)[1]
  if not free then
    return ("all %d colours are in use. Pin a pattern again to remove it, or remove all with :FindlsPin!"):format(#pins)
  end
  define_colours()
  vim.api.nvim_create_autocmd("ColorScheme", { group = vim.api.nvim_create_augroup("findls.pins", {}), callback = define_colours })
  free:turn_on(query)
  return "pinned " .. query.pattern
end

---Pins a query, or removes the pin that has its pattern.
---@param query findls.Query
---@param notices findls.Notice[]? about the command's flags
function M.toggle(query, notices)
  if pin_of(query) then
    pin_of(query):turn_off()
    return report.say("unpinned " .. query.pattern)
  end
  local buffer = vim.api.nvim_get_current_buf()
  local params = { query = query, scope = requests.scope(buffer), limit = 1 } -- for errors and hints, which a highlighter does not show
  local result, problem = server.await({ buffer = buffer, method = "findls/find", params = params })
  if not result then
    return report.warn(problem)
  end
  report.outcome(add(query), vim.list_extend(notices or {}, result.notices))
end

function M.clear()
  for _, pin in ipairs(pins) do
    pin:turn_off()
  end
end

return M
