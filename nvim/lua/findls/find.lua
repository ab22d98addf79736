-- :FindlsFind, and stepping through its matches afterwards.
local Marks = require("findls.marks")
local Prompt = require("findls.prompt")
local float = require("findls.float")
local hints = require("findls.hints")
local report = require("findls.report")
local search = require("findls.search")

local M = {}

local matches, current = Marks.new("FindlsMatch", 200), Marks.new("FindlsCurrent", 201)

---@type { query: findls.Query, buffer: integer, range: findls.Range? }?
local last

local function unmark()
  matches:clear()
  current:clear()
end

---@param window integer
---@param query findls.Query
---@param range findls.Range?
---@param found table?
local function present(window, query, range, found)
  current:clear()
  if found then
    search.move(window, found.range.start)
    current:add(vim.api.nvim_win_get_buf(window), found.range)
  end
  matches:show({ window }, query, range)
end

---@param found table?
---@return string
local function ordinal(found)
  return found and ("%d/%d"):format(found.index, found.total) or "0/0"
end

---The marks stay while the cursor does.
---@param window integer
local function unmark_on_leaving(window)
  local at = search.cursor(window)
  vim.api.nvim_create_autocmd({ "CursorMoved", "InsertEnter", "TextChanged", "WinLeave" }, {
    group = vim.api.nvim_create_augroup("findls.find", {}),
    callback = function(event)
      if event.event ~= "CursorMoved" or not vim.deep_equal(search.cursor(0), at) then
        unmark()
        return true
      end
    end,
  })
end

---@param query findls.Query
---@param range findls.Range?
function M.open(query, range)
  if float.refused() then
    return
  end
  local window, buffer, view = vim.api.nvim_get_current_win(), vim.api.nvim_get_current_buf(), vim.fn.winsaveview()
  local from, found, busy, waiting = search.cursor(window), nil, false, {}
  local cancel, prompt, unfolded = function() end, nil, false
  local cancel_hints = function() end
  local width = math.min(vim.o.columns - 2, 76)
  local place = { row = vim.o.lines - vim.o.cmdheight - 3, col = vim.o.columns - width - 2, width = width, height = 1 }
  vim.api.nvim_create_augroup("findls.find", {})

  -- Another plugin may close the window, or put another buffer in it.
  local function is_shown()
    return vim.api.nvim_win_is_valid(window) and vim.api.nvim_win_get_buf(window) == buffer
  end
  local function restore()
    cancel()
    cancel_hints()
    hints.hide()
    unmark()
    if is_shown() then
      vim.api.nvim_win_call(window, function()
        if unfolded then
          vim.cmd("setlocal foldenable")
        end
        vim.fn.winrestview(view)
      end)
    end
  end
  -- Folds are only turned off for a match on the way, so that they come back as they were.
  local function unfold(line)
    vim.api.nvim_win_call(window, function()
      if vim.fn.foldclosed(line + 1) ~= -1 then
        unfolded = true
        vim.cmd("setlocal nofoldenable")
      end
    end)
  end

  local function ask(position, backward, moves_on)
    cancel()
    busy = true
    local function settle(result, status, group)
      if not is_shown() then
        return prompt:close(restore)
      end
      found, busy = result, false
      from = moves_on and found and found.range.start or from
      prompt:show(status, group)
      if found then
        unfold(found.range.start.line)
      end
      present(window, query, range, found)
      while not busy and #waiting > 0 do
        table.remove(waiting, 1)()
      end
    end
    cancel = search.next(buffer, { query = query, position = position, backward = backward, range = range }, function(result)
      settle(result, ordinal(result))
    end, function(message)
      settle(nil, message, "FindlsError")
    end)
  end

  local function search_anew()
    ask(from, false)
    cancel_hints()
    cancel_hints = search.notices(buffer, query, range, function(notices)
      if prompt:is_open() then
        hints.show(notices, place)
      end
    end)
  end

  -- Keys act on the answer to the keys before them, so they wait for it.
  local function in_turn(action)
    return function()
      if busy then
        table.insert(waiting, action)
      else
        action()
      end
    end
  end
  local function step(backward)
    return in_turn(function()
      if found and is_shown() then
        ask(backward and found.range.start or search.just_after(buffer, found.range.start), backward, true)
      end
    end)
  end
  local function accept()
    last = { query = query, buffer = buffer, range = range }
    prompt:close(function()
      restore()
      if found and is_shown() then
        vim.cmd("normal! m'")
        present(window, query, range, found)
        unmark_on_leaving(window)
      elseif is_shown() then -- Enter may have come before there was time to read why
        search.notices(buffer, query, range, hints.show_until_moved)
      end
      vim.api.nvim_echo({ { ordinal(found) } }, false, {})
    end)
  end

  prompt = Prompt.open({
    place = place,
    query = query,
    on_change = search_anew,
    on_cancel = restore,
    keys = { ["<CR>"] = in_turn(accept), ["<C-n>"] = step(false), ["<Down>"] = step(false), ["<C-p>"] = step(true), ["<Up>"] = step(true) },
  })
  search_anew()
end

---Moves through a query's matches in the current buffer.
---@param query findls.Query
---@param steps integer negative to go backward
---@param range findls.Range?
---@param on_found fun(window: integer, found: table?)
function M.jump(query, steps, range, on_found)
  local window, buffer = vim.api.nvim_get_current_win(), vim.api.nvim_get_current_buf()
  local at, backward, done = search.cursor(window), steps < 0, false
  local position = backward and at or search.just_after(buffer, at)
  if not backward and position.line == at.line and position.character == #vim.api.nvim_get_current_line() then
    position = search.just_after(buffer, position) -- for a match at the line's end, the cursor stops one short
  end
  local cancel
  local function ask(from, further)
    cancel = search.next(buffer, { query = query, position = from, backward = backward, range = range }, function(found)
      if found and further % found.total > 0 then
        return ask(backward and found.range.start or search.just_after(buffer, found.range.start), further % found.total - 1)
      end
      done = true
      vim.cmd("normal! m'")
      on_found(window, found)
      vim.api.nvim_echo({ { ordinal(found) } }, false, {})
    end, function(message)
      done = true
      report.warn(message)
    end)
  end
  ask(position, math.abs(steps) - 1)
  search.wait(function()
    return done
  end, function()
    cancel()
  end)
end

---@param steps integer negative to go backward
function M.step(steps)
  if not last then
    return report.warn("there is no search to go on with")
  end
  local range = last.buffer == vim.api.nvim_get_current_buf() and last.range or nil
  M.jump(last.query, steps, range, function(window, found)
    present(window, last.query, range, found)
    unmark_on_leaving(window)
  end)
end

return M
