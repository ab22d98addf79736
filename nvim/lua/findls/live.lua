-- :FindlsLive, the picker.
local Prompt = require("findls.prompt")
local arguments = require("findls.arguments")
local float = require("findls.float")
local hints = require("findls.hints")
local preview = require("findls.preview")
local project = require("findls.project")
local quickfix = require("findls.quickfix")
local report = require("findls.report")
local search = require("findls.search")
local server = require("findls.server")

---@alias findls.Item { file: table, match: table }

---@class findls.Picker
---@field query findls.Query
---@field globs string with spaces between; one with ! before it excludes
---@field selected integer
---@field top integer the first item on screen
---@field items findls.Item[]
---@field subject integer the buffer whose project is searched
---@field prompt findls.Prompt
---@field panes table<"list"|"preview", { buffer: integer, window: integer }>
---@field cancel fun()
---@field when_ready? fun() a key that came before the first results
---@field busy? boolean
---@field previewed? findls.Item
---@field notices findls.Notice[] other than hints
local Picker = {}
Picker.__index = Picker

-- More than anyone scrolls through. The quickfix list takes the rest.
local limit = 1000

---@type findls.Picker?
local last

---Draws only the rows on screen, so that no key waits for a long list.
function Picker:draw()
  local list = self.panes.list
  if not (vim.api.nvim_win_is_valid(list.window) and vim.api.nvim_win_is_valid(self.panes.preview.window)) then
    return self:close(function() end) -- something else has closed a part of it
  end
  local height = math.max(1, vim.api.nvim_win_get_height(list.window)) -- a tiny screen leaves it none
  local selected = math.max(1, math.min(self.selected, #self.items))
  self.top = math.max(math.min(self.top, selected), selected - height + 1)
  local rows = {}
  for _, item in ipairs(vim.list_slice(self.items, self.top, self.top + height - 1)) do
    local before, match, after = float.excerpt(item.match.preview, 24)
    table.insert(rows, {
      { project.display(item.file.uri), "FindlsPath" }, { (":%d: "):format(item.match.range.start.line + 1), "FindlsLineNumber" },
      { before }, { match, "FindlsMatch" }, { after },
    })
  end
  float.fill(list.buffer, rows)
  vim.wo[list.window].cursorline = #rows > 0
  vim.api.nvim_win_set_cursor(list.window, { selected - self.top + 1, 0 })
  if self.previewed ~= self.items[selected] then
    self.previewed = self.items[selected]
    preview.show(self.panes.preview.buffer, self.panes.preview.window, self.previewed)
  end
end

---@param message string
---@param group string
function Picker:show_message(message, group)
  if self.prompt:is_open() then
    float.fill(self.panes.list.buffer, { { { message, group } } })
  end
end

---@param keep_place boolean?
function Picker:search(keep_place)
  local items = {}
  self.cancel()
  self.busy, self.notices = true, {}
  if not keep_place then
    self.selected, self.top = 1, 1
  end
  local function arrived(status)
    self.items, self.busy = items, false -- until now the old list stayed, so that it does not flicker
    self.prompt:show(vim.trim(self.globs .. "  " .. status))
    self:draw()
    local action = self.when_ready
    self.when_ready = nil
    return action and action()
  end
  self.cancel = server.request({
    buffer = self.subject,
    method = "findls/find",
    params = { query = self.query, scope = arguments.scope(self.globs), limit = limit, previews = true },
    on_files = function(files)
      if search.load_odd_files(files) then
        return self:search(keep_place)
      end
      for _, file in ipairs(files) do
        for _, match in ipairs(file.matches) do
          table.insert(items, { file = file, match = match })
        end
      end
      arrived(#items .. "…")
    end,
    on_result = function(result)
      local hinted, others = hints.split(result.notices)
      self.notices = others
      hints.show(hinted)
      local notices = #others > 0 and ", " .. report.counted(#others, "notice") or ""
      arrived(report.counted(result.count, "result"):gsub(" ", result.truncated and "+ " or " ") .. notices)
      if result.count == 0 and others[1] then
        self:show_message(others[1].message, "FindlsNotice")
      end
    end,
    on_error = function(message)
      self.when_ready = nil
      hints.hide()
      arrived("")
      self:show_message(message, "FindlsError")
    end,
  })
end

---@param after fun()?
function Picker:close(after)
  self.cancel()
  pcall(vim.api.nvim_del_augroup_by_name, "findls.live")
  hints.hide()
  float.close(self.panes.list.window)
  float.close(self.panes.preview.window)
  if after then
    self.prompt:close(after)
  end
end

---@param split string? the command that makes a window for it
function Picker:choose(split)
  local item = self.items[math.min(self.selected, #self.items)]
  if self.busy then
    self.when_ready = function()
      self:choose(split)
    end
  elseif item then
    self:close(function()
      local buffer = project.buffer(item.file.uri)
      if vim.bo.buftype == "quickfix" then
        vim.cmd("wincmd p") -- its window is no place for a file
      end
      local opened, why = pcall(vim.cmd, ("%s\nbuffer %d"):format(split or "normal! m'", buffer))
      if not opened then -- no room for a split, or unsaved changes with 'nohidden'
        return report.warn(why:match("E%d+:.*") or why)
      end
      vim.bo[buffer].buflisted = true
      search.move(0, item.match.range.start)
      report.notices(self.notices)
    end)
  end
end

---@param by integer
function Picker:move(by)
  if #self.items > 0 then
    self.selected = (math.min(self.selected, #self.items) - 1 + by) % #self.items + 1
    self:draw()
  end
end

function Picker:switch_to_globs()
  if self.prompt.other then
    return self.prompt:edit(nil)
  end
  self.prompt:edit({ label = "globs: *.c !test", set = function(text)
    self.globs = text
  end }, self.globs)
end

function Picker:accept()
  if self.prompt.other then
    self:switch_to_globs()
  else
    self:choose()
  end
end

function Picker:send_to_quickfix()
  self:close(function()
    quickfix.fill(self.subject, self.query, arguments.scope(self.globs))
  end)
end

---@type table<string, { [1]: fun(picker: findls.Picker, argument: any), [2]: any }>
local keys = {
  ["<CR>"] = { Picker.accept },
  ["<C-x>"] = { Picker.choose, "split" },
  ["<C-v>"] = { Picker.choose, "vsplit" },
  ["<C-t>"] = { Picker.choose, "tab split" },
  ["<C-n>"] = { Picker.move, 1 },
  ["<Down>"] = { Picker.move, 1 },
  ["<C-p>"] = { Picker.move, -1 },
  ["<Up>"] = { Picker.move, -1 },
  ["<M-g>"] = { Picker.switch_to_globs },
  ["<C-q>"] = { Picker.send_to_quickfix },
}

---Puts the preview beside the list on a wide screen, and otherwise below it.
---@return table prompt, table list, table preview
local function layout()
  local all = float.large()
  local row, height = all.row + 3, all.height - 3
  local prompt = { row = all.row, col = all.col, width = all.width, height = 1 }
  if all.width >= 150 then
    local width = math.floor(all.width * 0.55)
    return prompt, { row = row, col = all.col, width = width, height = height },
      { row = row, col = all.col + width + 2, width = all.width - width - 2, height = height }
  end
  local upper = math.floor(height / 2)
  return prompt, { row = row, col = all.col, width = all.width, height = upper },
    { row = row + upper + 2, col = all.col, width = all.width, height = height - upper - 2 }
end

---@param state { query: findls.Query, globs: string, selected: integer, top: integer }
local function open(state)
  if float.refused() then
    return
  end
  local self = setmetatable({
    query = state.query, globs = state.globs, selected = state.selected, top = state.top,
    items = {}, panes = {}, subject = vim.api.nvim_get_current_buf(), cancel = function() end,
  }, Picker)
  local prompt_place, list_place, preview_place = layout()
  for name, place in pairs({ list = list_place, preview = preview_place }) do
    local buffer, window = float.open(place, false)
    self.panes[name] = { buffer = buffer, window = window }
  end
  self.prompt = Prompt.open({
    place = prompt_place,
    query = self.query,
    on_change = function()
      self:search()
    end,
    on_cancel = function()
      self:close()
    end,
    keys = vim.tbl_map(function(key)
      return function()
        key[1](self, key[2])
      end
    end, keys),
  })
  vim.api.nvim_create_autocmd("User", {
    pattern = "FindlsChanged",
    group = vim.api.nvim_create_augroup("findls.live", {}),
    callback = function()
      self:search(true)
    end,
  })
  last = self
  self:search(true)
end

local M = {}

---@param query findls.Query
---@param globs string
function M.open(query, globs)
  open({ query = query, globs = globs, selected = 1, top = 1 })
end

function M.resume()
  if not last then
    return report.warn("there is no picker to resume")
  end
  open(last)
end

return M
