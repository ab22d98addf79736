-- The last :FindlsFind. Until Vim next searches, n, N and :nohlsearch act on that find.
--
-- The find puts a pattern in Vim's search register, and is the last search for as long as the pattern stays there.
local AutoHighlighter = require("findls.results.auto_highlighter")
local Highlighter = require("findls.results.highlighter")
local compat = require("findls.common.compat")
local motion = require("findls.find.motion")
local n_mappings = require("findls.find.n_mappings")
local positions = require("findls.common.positions")
local report = require("findls.ui.report")

local M = {}

local matches, current = AutoHighlighter.new("FindlsMatch", 200), Highlighter.new("FindlsCurrent", 201)
local namespace = vim.api.nvim_create_namespace("findls.last_search")

---@type { query: findls.Query, buffer: integer, range_mark: integer?, register: string? }?
local last

-- Whether the cursor is still where a step has put it.
local is_at_match = false

---Returns a Vim pattern that finds the same, for gn and :s//. If Vim has no such pattern, the result finds nothing.
---@param query findls.Query
---@param range findls.Range?
---@return string
local function vim_pattern(query, range)
  local text = query.pattern:gsub("\\", "\\\\"):gsub("[%z\n]", "\\n")
  local is_plain = not (range or query.regex or query.within or query.conditions or query.typos or query.loose
    or query.ignoreAccents or query.overlapping or query.pattern:find(query.wholeWord and "[^%w_\128-\255]" or "[%z\r\n]"))
  if not is_plain then
    return [[\%$\Vfindls: ]] .. text
  end
  local ignores_case = query.case == "insensitive" or query.case == "smart" and vim.fn.tolower(text) == text
  return (ignores_case and [[\V\c]] or [[\V\C]]) .. (query.wholeWord and [[\<]] .. text .. [[\>]] or text)
end

---Through vim.v, old versions of Neovim would change the variable and nothing else.
---@param value 0|1
local function set_hlsearch(value)
  vim.cmd("let v:hlsearch = " .. value)
end

---@return boolean
local function is_last_search()
  return last ~= nil and last.register == vim.fn.getreg("/")
end

---Returns the lines that the user chose, where they are after the edits since.
---@return findls.Range?
local function range_now()
  local is_there = last.range_mark and vim.api.nvim_buf_is_loaded(last.buffer)
  local mark = is_there and vim.api.nvim_buf_get_extmark_by_id(last.buffer, namespace, last.range_mark, { details = true }) or {}
  return mark[1] and positions.lines(mark[1] + 1, math.max(mark[1], mark[3].end_row) + 1)
end

local function highlight_matches()
  matches:turn_on(last.query, last.range_mark and function()
    return last.buffer, range_now()
  end)
end

---Follows 'hlsearch' and :nohlsearch, and the next search of Vim's.
local function follow_vim()
  if not is_last_search() then
    n_mappings.restore()
  end
  local vim_decides = is_last_search() and vim.o.hlsearch
  if vim_decides and vim.v.hlsearch == 1 or not vim_decides and is_at_match then
    highlight_matches()
  else
    matches:turn_off()
    current:clear()
  end
end

-- There is no event for :nohlsearch or *, but both redraw.
local seen
vim.api.nvim_set_decoration_provider(namespace, {
  on_start = function()
    local now = last and last.register and vim.v.hlsearch .. vim.fn.getreg("/")
    if now ~= seen then
      seen = now
      vim.schedule(follow_vim)
    end
    return false
  end,
})

---Marks the match at the cursor while the cursor stays. With 'nohlsearch' the other matches, too, are highlighted only so long.
---@param found findls.Found?
local function show_match(found)
  current:clear()
  if found then
    current:add(vim.api.nvim_get_current_buf(), found.range)
  end
  is_at_match = true
  highlight_matches()
  local at = positions.cursor(0)
  vim.api.nvim_create_autocmd({ "CursorMoved", "InsertEnter", "TextChanged", "WinLeave" }, {
    group = vim.api.nvim_create_augroup("findls.last_search.current", {}),
    callback = function(event)
      if event.event ~= "CursorMoved" or not vim.deep_equal(positions.cursor(0), at) then
        is_at_match = false
        current:clear()
        follow_vim()
        return true
      end
    end,
  })
end

local function become_last_search()
  last.register = vim_pattern(last.query, range_now())
  vim.fn.setreg("/", last.register)
  set_hlsearch(1)
  seen = vim.v.hlsearch .. last.register
  n_mappings.install(is_last_search, "<Cmd>lua require('findls.find.last_search').repeat_find(%d * vim.v.count1)<CR>")
  vim.api.nvim_create_autocmd("CmdlineLeave", { -- a search for the same pattern leaves the register as it is
    pattern = "[/?]",
    group = vim.api.nvim_create_augroup("findls.last_search", {}),
    callback = function()
      if not vim.v.event.abort then
        last.register, is_at_match = nil, false
        follow_vim()
        return true
      end
    end,
  })
end

---Makes a find the last search, and goes to its match.
---@param query findls.Query
---@param range findls.Range?
---@param found findls.Found?
function M.set(query, range, found)
  local buffer = vim.api.nvim_get_current_buf()
  if last and vim.api.nvim_buf_is_valid(last.buffer) then
    vim.api.nvim_buf_clear_namespace(last.buffer, namespace, 0, -1)
  end
  last = { query = query, buffer = buffer }
  if range then
    last.range_mark = vim.api.nvim_buf_set_extmark(buffer, namespace, range.start.line, 0, {
      end_row = range["end"].line - 1, end_col = 0, right_gravity = false, end_right_gravity = true, strict = false,
    })
  end
  become_last_search()
  motion.go(found)
  show_match(found)
end

---@return findls.Query? query the last find's, unless Vim has searched since
function M.query()
  return is_last_search() and last.query or nil
end

---Takes the highlights away for a new prompt.
---@return fun() restore
function M.hide_highlights()
  local was_on = vim.v.hlsearch
  vim.api.nvim_create_augroup("findls.last_search.current", {})
  is_at_match = false
  set_hlsearch(0)
  follow_vim()
  return function()
    set_hlsearch(was_on)
    follow_vim()
  end
end

---@param steps integer
---@return findls.Found? found, string? problem
local function find(steps)
  return motion.find(last.query, steps, last.buffer == vim.api.nvim_get_current_buf() and range_now() or nil)
end

---Does what n and N do, and fails where Vim's own keys would.
---@param steps integer negative to go backward
function M.repeat_find(steps)
  local found, problem = find(steps)
  if not found then
    return compat.fail("findls: " .. report.clipped(problem or "not found: " .. last.query.pattern))
  elseif found.wrapped and not vim.o.wrapscan then
    return compat.fail(("findls: the search hit %s"):format(steps < 0 and "TOP" or "BOTTOM"))
  end
  set_hlsearch(1)
  motion.go(found)
  show_match(found)
end

---Goes on with the last find, whatever Vim has searched for since.
---@param steps integer negative to go backward
function M.step(steps)
  if not last then
    return report.warn("there is no search to go on with")
  end
  local found, problem = find(steps)
  if problem then
    return report.warn(problem)
  end
  if is_last_search() then
    set_hlsearch(1)
  end
  motion.go(found)
  show_match(found)
end

return M
