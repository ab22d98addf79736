-- findls as a source for the picker of snacks.nvim.
local shared = require("findls.pickers.shared")

local M = {}

---@param first integer
---@param count integer
---@return integer[]
local function columns(first, count)
  local all = {}
  for i = 1, count do
    all[i] = first + i - 1
  end
  return all
end

---@param item findls.Item
---@return table
local function item_of(item)
  local name, text, length = shared.name(item), shared.text(item), item.text_end_col - item.text_col
  return {
    text = name .. " " .. text, line = text, file = item.filename or name, buf = item.bufnr, preview_title = name,
    pos = { item.lnum, item.col - 1 }, end_pos = { item.end_lnum, item.end_col - 1 },
    positions = columns(item.col, length), line_positions = columns(item.text_col, length),
  }
end

---@param search findls.LiveSearch
---@param ctx table
---@return fun(add: fun(item: table))
local function find(search, ctx)
  local queue, ended, task = {}, false, nil
  local function wake()
    if task then
      task:resume()
    end
  end
  -- The search starts here, as the function below runs in a libuv callback, where most of Neovim's API is barred.
  search:find(ctx.filter.search, function(items)
    vim.list_extend(queue, vim.tbl_map(item_of, items))
    wake()
  end, function(cancelled)
    ended, queue = true, cancelled and {} or queue
    wake()
  end)
  return function(add)
    task = ctx.async
    local given = 0
    while given < #queue or not ended do
      if given < #queue then
        given = given + 1
        add(queue[given])
      else
        task:suspend()
      end
    end
  end
end

---@param user_opts table? the picker's options, and `flags`: a string to put before what is typed
function M.open(user_opts)
  local snacks, search, opts = shared.prepare("snacks", "snacks.nvim", user_opts)
  if not snacks then
    return
  end
  local config = vim.tbl_deep_extend("keep", opts, {
    source = "findls", title = "findls", live = true, supports_live = true, show_empty = true,
    matcher = { sort_empty = false },
    sort = { fields = { "idx" } },
    filter = {
      transform = function(picker, filter) -- snacks trims the input, but a space is part of a pattern
        filter.search = picker.input.filter.search
      end,
    },
    finder = function(_, ctx)
      return find(search, ctx)
    end,
    format = function(item, picker) -- positions serves the preview too, which has the line uncut
      local positions = item.positions
      item.positions = item.line_positions
      local row = snacks.picker.format.file(item, picker)
      item.positions = positions
      return row
    end,
  })
  config.config = function(merged) -- here on_close is the user's, wherever that was set
    merged = opts.config and opts.config(merged) or merged
    local on_close = merged.on_close
    merged.on_close = function(picker)
      search:close()
      return on_close and on_close(picker)
    end
    return merged
  end
  snacks.picker.pick(config)
end

return M
