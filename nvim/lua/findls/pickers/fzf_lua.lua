-- findls as a source for fzf-lua.
local shared = require("findls.pickers.shared")

local M = {}

---Returns the row that fzf shows. The place in the row ends at the first tab, as neither a name nor a text has a tab.
---@param fzf table
---@param item findls.Item
---@return string place, string row
local function row_of(fzf, item)
  local colour, name, text = fzf.utils.ansi_codes, shared.name(item), shared.text(item)
  local numbers = (":%d:%d:"):format(item.lnum, item.col)
  local before, match, after = text:sub(1, item.text_col - 1), text:sub(item.text_col, item.text_end_col - 1), text:sub(item.text_end_col)
  return name .. numbers, colour.magenta(name) .. colour.green(numbers) .. "\t" .. before .. colour.red(match) .. after
end

---Returns an item in the form that fzf-lua's actions and previewers parse. They prefer the item's buffer to its name.
---@param fzf table
---@param item findls.Item
---@return string
local function entry_of(fzf, item)
  local nbsp, buffer = fzf.utils.nbsp, shared.buffer(item)
  local name = item.filename or "/" .. shared.name(item) -- a relative name would get the working directory before it
  name = buffer and ("[%d]%s%s"):format(buffer, nbsp, (name:gsub("[:\1-\31]", "_"):gsub(nbsp, " "))) or name
  return ("%s:%d:%d:%s"):format(name, item.lnum, item.col, (shared.text(item):gsub(nbsp, " ")))
end

---Returns the user's actions for files, less those that change a shell command: there is none here.
---@param fzf table
---@return table
local function file_actions(fzf)
  local toggles, actions = { fzf.actions.toggle_ignore, fzf.actions.toggle_hidden, fzf.actions.toggle_follow }, {}
  for key, action in pairs(fzf.config.globals.actions.files) do
    if not vim.tbl_contains(toggles, type(action) == "table" and (action.fn or action[1]) or action) then
      actions[key] = action
    end
  end
  return actions
end

---@param first function
---@param second function?
---@return function
local function both(first, second)
  return function(...)
    first(...)
    return second and second(...)
  end
end

---@param user_opts table? fzf-lua's options, and `flags`: a string to put before what is typed
function M.open(user_opts)
  local fzf, search, opts = shared.prepare("fzf-lua", "fzf-lua", user_opts)
  if not fzf then
    return
  end
  local is_open = true
  ---@type table<string, findls.Item> by place. Items of earlier searches stay, as fzf may still show their rows
  local items = {}
  opts = fzf.config.normalize_opts(opts, {
    prompt = "findls> ",
    previewer = fzf.config.globals.grep.previewer,
    actions = file_actions(fzf),
    fzf_opts = { ["--multi"] = true, ["--no-sort"] = true, ["--tabstop"] = "1" },
    exec_empty_query = true,
    func_async_callback = false, -- older versions would have rows written from a coroutine
    -- The user's defaults for these assume a shell command's output.
    multiprocess = false, rg_glob = false, formatter = false, path_shorten = false, line_query = false, file_icons = false, git_icons = false,
    _fmt = {
      from = function(row)
        local item = items[fzf.utils.strip_ansi_coloring(row):match("^[^\t]*")]
        return item and entry_of(fzf, item) or row
      end,
    },
  })
  if not opts then -- fzf-lua has said why, as when fzf is missing
    return
  end
  opts.winopts.on_create = both(function(created)
    is_open = true
    vim.api.nvim_create_autocmd({ "TermLeave", "BufWipeout" }, { -- there is no on_close if another picker takes the window over
      buffer = created and created.bufnr or 0,
      callback = function()
        search:say({})
      end,
    })
  end, opts.winopts.on_create)
  opts.winopts.on_close = both(function()
    is_open = false
    search:close()
  end, opts.winopts.on_close)

  fzf.fzf_live(function(typed)
    typed = type(typed) == "table" and typed[1] or typed -- older versions give a string
    return function(write)
      if not is_open then -- fzf asks through another process, which may come late
        return write(nil)
      end
      search:find(type(typed) == "string" and typed or "", function(found)
        for _, item in ipairs(found) do
          local place, row = row_of(fzf, item)
          items[place] = item
          write(row)
        end
      end, function()
        write(nil)
      end)
    end
  end, opts)
end

return M
