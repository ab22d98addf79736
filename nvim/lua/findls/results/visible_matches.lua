-- Finds a query's matches in what a window shows, however long its buffer is.
local positions = require("findls.common.positions")
local requests = require("findls.server.requests")
local server = require("findls.server")

---@alias findls.Match { range: findls.Range, newText: string? }
---@alias findls.Run { [1]: integer, [2]: integer } a first and a last line, from 1

local M = {}

-- More than a screen can show. The limit matters on a minified line.
local limit = 3000

---Returns the runs of lines that a window shows, and a screen more each way, so that scrolling
---finds its matches marked. Long folds are left out: their matches would use up the limit.
---@param window integer
---@return findls.Run[]
local function runs_in(window)
  local height, line, bottom = vim.api.nvim_win_get_height(window), vim.fn.line("w0", window), vim.fn.line("w$", window)
  local runs = { { math.max(1, line - height), bottom + height } }
  vim.api.nvim_win_call(window, function()
    while line <= bottom do
      local fold_end = vim.fn.foldclosedend(line)
      if fold_end - line > height then
        runs[#runs][2] = line
        table.insert(runs, { fold_end + 1, bottom + height })
      end
      line = math.max(line, fold_end) + 1
    end
  end)
  return runs
end

---Finds the matches of the user's range that touch some runs of lines. Each search
---goes to the range's end, as a search that stopped at the window's edge could find other matches.
---@param find fun(range: findls.Range, on_found: fun(matches: findls.Match[], truncated: boolean))
---@param within findls.Range
---@param runs findls.Run[]
---@param on_matches fun(matches: findls.Match[])
local function find_within(find, within, runs, on_matches)
  find(within, function(from_start, truncated)
    for _, run in ipairs(runs) do
      local function take_run(matches)
        on_matches(vim.tbl_filter(function(match)
          return match.range.start.line < run[2] and match.range["end"].line + 1 >= run[1]
        end, matches))
      end
      local starts_inside = run[1] > within.start.line + 1 and run[1] <= within["end"].line
      if truncated and starts_inside and from_start[#from_start].range.start.line < run[2] then
        find(positions.lines(run[1], within["end"].line), take_run)
      else
        take_run(from_start)
      end
    end
  end)
end

---@param window integer
---@param params table of findls/find; its scope may have globs, and the user's range
---@param on_matches fun(matches: findls.Match[]) called at least once
---@return fun() cancel
function M.find(window, params, on_matches)
  local buffer, cancels, user_scope = vim.api.nvim_win_get_buf(window), {}, params.scope or {}
  local function find(range, on_found)
    local scope = vim.tbl_extend("keep", requests.scope(buffer, range), user_scope)
    table.insert(cancels, server.request({
      buffer = buffer,
      method = "findls/find",
      params = vim.tbl_extend("force", params, { scope = scope, limit = limit }),
      on_result = function(result)
        on_found(result.files[1] and result.files[1].matches or {}, result.truncated)
      end,
      on_error = function()
        on_found({}, false) -- the prompt or the command shows the same error
      end,
    }))
  end
  if user_scope.range then
    find_within(find, user_scope.range, runs_in(window), on_matches)
  else
    for _, run in ipairs(runs_in(window)) do
      find(positions.lines(run[1], run[2]), on_matches)
    end
  end
  return function()
    for _, cancel in ipairs(cancels) do
      cancel()
    end
  end
end

return M
