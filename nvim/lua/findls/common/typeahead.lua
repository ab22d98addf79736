-- Keeps the plugin's work in order with the keys that the user, a mapping or a macro has typed ahead.
local M = {}

-- The keys that run the queue. If something else reads them, as getchar() may, they do no harm.
local marker = "<Plug><Ignore>"

-- In milliseconds: how long a wait may be silent, and when to do without a marker that CTRL-C has flushed.
local timeout = 300

-- What wait() returns.
local satisfied, timed_out, interrupted = 0, -1, -2

---@type fun()[]
local queue = {}

function M.run_queue()
  local actions = queue
  queue = {} -- an action that these actions queue has a marker of its own
  for _, action in ipairs(actions) do
    action()
  end
end

vim.keymap.set({ "n", "v", "o", "i", "c", "t" }, marker, M.run_queue, { nowait = true })

---Puts keys in front of the keys that are typed ahead.
---@param keys string
---@param remap boolean?
function M.press(keys, remap)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(keys, true, true, true), remap and "im" or "in", false)
end

---@return string key the next one, which may be CTRL-C
function M.read_key()
  local was_read, key = pcall(vim.fn.getcharstr)
  return was_read and key or "\3"
end

---Calls a function once the running command is over, and before the next key.
---@param action fun()
function M.before_next_key(action)
  table.insert(queue, action)
  if vim.o.paste then -- 'paste' turns off the mappings of Insert mode
    M.press("<Cmd>lua require('findls.common.typeahead').run_queue()<CR>")
  else
    M.press(marker, true)
  end
  vim.defer_fn(function()
    if queue[1] == action then
      M.run_queue()
    end
  end, timeout)
end

---Blocks until something is done, or CTRL-C is pressed.
---@param is_done fun(): boolean
---@return boolean done
function M.wait(is_done)
  local function wait(milliseconds) -- in Neovim 0.7, CTRL-C ends this wait and not that of vim.wait
    return vim.fn.wait(milliseconds, function() return is_done() == true end, 1)
  end
  local status = wait(timeout)
  if status == timed_out then
    vim.cmd("redraw")
    vim.api.nvim_echo({ { "findls: searching; CTRL-C cancels" } }, false, {})
  end
  while status ~= satisfied and status ~= interrupted do -- an error in another plugin's callback ends a wait too
    status = wait(-1)
  end
  if status == interrupted then
    vim.api.nvim_echo({ { "findls: cancelled" } }, false, {})
  end
  return status == satisfied
end

---Starts a job, and keeps the next keys waiting for it. The caller goes on at once, so a script is not blocked.
---@param start fun(finish: fun()): fun() returns what cancels the job
function M.delay_keys_for(start)
  local done = false
  local cancel = start(function()
    done = true
  end)
  M.before_next_key(function()
    if not M.wait(function() return done end) then
      cancel()
    end
  end)
end

return M
