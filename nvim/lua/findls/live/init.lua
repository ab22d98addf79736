-- :FindlsLive, the picker.
local List = require("findls.live.list")
local Preview = require("findls.live.preview")
local Prompt = require("findls.ui.prompt")
local Results = require("findls.live.results")
local buffers = require("findls.common.buffers")
local edit = require("findls.edit")
local fields = require("findls.live.fields")
local float = require("findls.ui.float")
local layout = require("findls.live.layout")
local project = require("findls.common.project")
local quickfix = require("findls.results.quickfix")
local report = require("findls.ui.report")
local typeahead = require("findls.common.typeahead")

---@class findls.Picker
---@field search findls.Search
---@field reference_buffer integer the buffer whose project is searched
---@field results findls.Results
---@field prompt findls.Prompt
---@field list findls.List
---@field preview findls.Preview
local Picker = {}
Picker.__index = Picker

---@type findls.Picker?
local last

---@return string? remark if the results are not of what was typed
function Picker:typo_remark()
  local typos = not self.search.query.typos and self.results.search.query.typos
  return typos and "no exact match; with " .. report.counted(typos, "typo") or nil
end

---@param notices string[] other than hints
---@return string
function Picker:status(notices)
  local summary, count = self.results.summary, #self.list.items
  local parts = { summary and (report.counted(count, "result"):gsub(" ", summary.truncated and "+ " or " ")) or count .. "…" }
  parts[#parts + 1] = #self.list.chosen > 0 and #self.list.chosen .. " chosen" or nil
  parts[#parts + 1] = #notices > 0 and report.counted(#notices, "notice") or nil
  local remark = self:typo_remark()
  local counts = self.results.problem and "" or (remark and remark .. ": " or "") .. table.concat(parts, ", ")
  return vim.trim((self.prompt.field and "" or fields.summary(self.search)) .. "  " .. counts)
end

function Picker:draw()
  if not (vim.api.nvim_win_is_valid(self.list.window) and vim.api.nvim_win_is_valid(self.preview.window)) then
    return self.prompt:close(self.prompt.on_cancel) -- something else has closed a part of the picker
  elseif not self.results.search or not self.prompt:is_open() then
    return
  end
  local _, notices = report.split_notices(self.results.summary and self.results.summary.notices or {})
  self.list.items = self.results.items
  self.list:draw(self.results.problem and { self.results.problem, "FindlsError" } or notices[1] and { notices[1], "FindlsNotice" })
  if self.preview.item ~= self.list:current() then
    self.preview:show(self.list:current())
  end
  self.prompt:show(self:status(notices))
end

function Picker:find()
  self.results:find(self.search, self.reference_buffer, function()
    self:draw()
    if self.results.summary or self.results.problem then
      self.prompt:show_hints((report.split_notices(self.results.summary and self.results.summary.notices or {})))
    end
  end)
end

function Picker:resize()
  local places = layout()
  float.move(self.list.window, places.list)
  float.move(self.preview.window, places.preview)
  self.preview.item = nil
  self:draw()
end

function Picker:close_panes()
  self.results.cancel()
  vim.api.nvim_create_augroup("findls.live", {})
  float.close(self.list.window)
  float.close(self.preview.window)
end

---@param after fun()
function Picker:close(after)
  self:close_panes()
  self.prompt:close(after)
end

---@param split string? the command that makes a window for the result
function Picker:open_result(split)
  local item = self.list:current()
  if not item then
    return
  end
  self:close(function()
    if vim.bo.buftype == "quickfix" then
      vim.cmd("wincmd p") -- the quickfix window is no place for a file
    end
    local problem = buffers.open_at(item.uri, { line = item.lnum - 1, character = item.col - 1 }, split or "normal! m'")
    if problem then
      return report.warn(problem)
    end
    local _, messages = report.split_notices(vim.tbl_filter(function(notice)
      return notice.kind ~= "stale" -- where the server polls, nearly every answer has this notice
    end, self.results.summary and self.results.summary.notices or {}))
    messages[#messages + 1] = self:typo_remark()
    if #messages > 0 then
      report.warn(table.concat(messages, "\n"))
    end
  end)
end

function Picker:accept()
  if self.prompt.field then
    self.prompt:edit(nil)
  else
    self:open_result()
  end
end

---Selects the result under the mouse, or opens it if it is selected. Neovim would pass the click to the window beneath.
function Picker:click()
  local row = float.mouse_row(self.list.window)
  if not row and not float.mouse_row(self.preview.window) then
    typeahead.press("<LeftMouse>")
  elseif row and row >= 1 and row <= vim.api.nvim_win_get_height(self.list.window) and self.list:select_row(row) then
    self:open_result()
  end
end

function Picker:send_to_quickfix()
  self:close(function()
    if #self.list.chosen > 0 then
      quickfix.show(self.search.query.pattern, self.list.chosen)
    else
      quickfix.fill(self.results.search, self.reference_buffer)
    end
  end)
end

function Picker:send_to_edit()
  self:close(function()
    if #self.list.chosen == 0 then
      return edit.open(self.results.search, "", self.reference_buffer)
    end
    edit.open_locations(vim.tbl_map(function(item)
      return quickfix.location(item.uri, item)
    end, self.list.chosen), self.search.query.pattern, self.search, "")
  end)
end

---@return findls.Key[]
function Picker:keys()
  local list, globs, conditions = self.list, fields.globs(self.search), fields.conditions(self.search)
  -- A key that acts on a part of the picker waits for its results.
  local function key(keys, help, method, owner, argument)
    return { keys = keys, help = help, waits = owner ~= nil, action = function()
      method(owner, argument)
      self:draw()
    end }
  end
  local function choose_and_move(_, by)
    list:toggle_chosen()
    list:move(by)
  end
  local function edit_field(_, field)
    self.prompt:edit(field)
  end
  return {
    key({ "<CR>" }, "Open the result", self.accept, self),
    key({ "<C-x>" }, "Open it in a split, vertical split, tab page", self.open_result, self, "split"),
    key({ "<C-v>" }, nil, self.open_result, self, "vsplit"),
    key({ "<C-t>" }, nil, self.open_result, self, "tab split"),
    key({ "<C-n>", "<Down>", "<ScrollWheelDown>" }, "Next, previous result", list.move, list, 1),
    key({ "<C-p>", "<Up>", "<ScrollWheelUp>" }, nil, list.move, list, -1),
    key({ "<LeftMouse>", "<2-LeftMouse>", "<3-LeftMouse>" }, "Select a result, or open the selected one", self.click, self),
    key({ "<PageDown>" }, "Next, previous page", list.turn_page, list, 1),
    key({ "<PageUp>" }, nil, list.turn_page, list, -1),
    key({ "<Tab>" }, "Choose the result, and go down, up", choose_and_move, list, 1),
    key({ "<S-Tab>" }, nil, choose_and_move, list, -1),
    key({ "<C-q>" }, "Send the chosen results, or all, to the quickfix list", self.send_to_quickfix, self),
    key({ "<M-e>" }, "Edit the chosen results, or all, as a buffer", self.send_to_edit, self),
    key({ "<C-f>" }, "Scroll the preview down, up", self.preview.scroll, self.preview, 1),
    key({ "<C-b>" }, nil, self.preview.scroll, self.preview, -1),
    key({ "<M-g>" }, "Edit the globs; <CR> goes back", edit_field, nil, globs),
    key({ "<M-n>" }, "Narrow by what the line has or lacks; <CR> goes back", edit_field, nil, conditions),
  }
end

local M = {}

---@param search findls.Search
---@param earlier findls.List? the list of a picker that is resumed
function M.open(search, earlier)
  if report.blocked_by_cmdwin() then
    return
  end
  local places = layout()
  local self = setmetatable({
    search = search, reference_buffer = project.reference_buffer(), results = Results.new(),
    list = List.open(places.list, earlier), preview = Preview.open(places.preview),
  }, Picker)
  self.prompt = Prompt.open({
    place = function() return layout().prompt end,
    query = search.query,
    keys = self:keys(),
    is_settled = function() return not self.results.busy end,
    on_change = function()
      search.notices = {} -- the notices were about what the command was given
      self.list.selected, self.list.top = 1, 1
      self:find()
    end,
    on_cancel = function() self:close_panes() end,
    on_resize = function() self:resize() end,
  })
  vim.api.nvim_create_autocmd("User", {
    pattern = "FindlsChanged",
    group = vim.api.nvim_create_augroup("findls.live", {}),
    callback = function()
      self:find()
    end,
  })
  last = self
  self:find()
end

function M.resume()
  if not last then
    return report.warn("there is no picker to resume")
  end
  M.open(last.search, last.list)
end

return M
