-- findls as a source for Telescope.
local shared = require("findls.pickers.shared")

local M = {}

---@param opts table
---@param item findls.Item
---@return table entry
local function entry_of(opts, item)
  local text = shared.text(item)
  return {
    value = item, ordinal = text, text = text,
    filename = item.filename or shared.name(item), bufnr = shared.buffer(item), lnum = item.lnum, col = item.col,
    display = function()
      local path = item.filename and require("telescope.utils").transform_path(opts, item.filename) or shared.name(item)
      local place = ("%s:%d:%d: "):format(vim.fn.strtrans(path), item.lnum, item.col)
      return place .. text, {
        { { 0, #place }, "TelescopeResultsComment" },
        { { #place + item.text_col - 1, #place + item.text_end_col - 1 }, "TelescopeMatching" },
      }
    end,
  }
end

---Telescope's grep previewer reads the disk, where an unsaved match is not.
---@param opts table
---@return table
local function previewer(opts)
  local namespace = vim.api.nvim_create_namespace("findls.pickers.telescope")
  local shown
  return require("telescope.previewers").new_buffer_previewer({
    title = "Preview",
    dyn_title = function(_, entry)
      return shared.name(entry.value)
    end,
    get_buffer_by_name = function(_, entry)
      return entry.filename
    end,
    define_preview = function(self, entry)
      local item, buffer, window = entry.value, self.state.bufnr, self.state.winid
      shown = entry
      local mark = vim.schedule_wrap(function() -- Telescope puts the buffer in its window only later
        if shown ~= entry or not vim.api.nvim_win_is_valid(window) or vim.api.nvim_win_get_buf(window) ~= buffer then
          return
        end
        vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
        if pcall(vim.api.nvim_win_set_cursor, window, { item.lnum, item.col - 1 }) then -- a huge file has no preview
          vim.api.nvim_buf_set_extmark(buffer, namespace, item.lnum - 1, item.col - 1, {
            end_row = item.end_lnum - 1, end_col = item.end_col - 1, strict = false,
            hl_group = "TelescopePreviewMatch", line_hl_group = "TelescopePreviewLine",
          })
          vim.api.nvim_win_call(window, function()
            vim.cmd("normal! zz")
          end)
        end
      end)
      if not entry.bufnr then
        return require("telescope.config").values.buffer_previewer_maker(entry.filename, buffer, {
          bufname = self.state.bufname, winid = window, preview = opts.preview, file_encoding = opts.file_encoding, callback = mark,
        })
      end
      if self.state.bufname ~= entry.filename then -- otherwise the preview has the text already
        if vim.api.nvim_buf_is_loaded(entry.bufnr) then
          vim.fn.setbufline(buffer, 1, vim.fn.getbufline(entry.bufnr, 1, "$"))
          require("telescope.previewers.utils").highlighter(buffer, vim.bo[entry.bufnr].filetype)
        elseif vim.fn.filereadable(entry.filename) == 1 then
          vim.fn.setbufline(buffer, 1, vim.fn.readfile(entry.filename))
        end
      end
      mark()
    end,
  })
end

---Telescope opens one byte past the column, and counts on the end of Insert mode to step back.
---That misses from Normal mode, and before a wide character.
local function go_to_match()
  local entry = require("telescope.actions.state").get_selected_entry()
  local function go()
    if entry and vim.api.nvim_get_current_buf() == (entry.bufnr or vim.fn.bufadd(entry.filename)) then
      pcall(vim.api.nvim_win_set_cursor, 0, { entry.lnum, entry.col - 1 })
    end
  end
  go()
  local autocommand = vim.api.nvim_create_autocmd("InsertLeave", { once = true, callback = go })
  vim.schedule(function()
    pcall(vim.api.nvim_del_autocmd, autocommand)
  end)
end

---@param user_opts table? Telescope's options, and `flags`: a string to put before what is typed
function M.open(user_opts)
  local pickers, search, opts = shared.prepare("telescope.pickers", "telescope.nvim", user_opts)
  if not pickers then
    return
  end
  local finder = setmetatable({
    close = function()
      search:close()
    end,
  }, {
    __call = function(_, typed, add, complete)
      search:find(typed, function(items)
        for _, item in ipairs(items) do
          if add(entry_of(opts, item)) then
            return
          end
        end
      end, function(cancelled)
        -- add() is true once another key has come. To complete then would make Telescope drop the next results.
        if not cancelled and not add(nil) then
          complete()
        end
      end)
    end,
  })
  pickers.new(opts, {
    prompt_title = "findls",
    finder = finder,
    sorter = require("telescope.sorters").empty(),
    previewer = require("telescope.config").values.preview and previewer(opts) or nil,
    file_ignore_patterns = {},
    push_cursor_on_edit = true,
    attach_mappings = function()
      require("telescope.actions.set").edit:enhance({ post = go_to_match })
      return true
    end,
  }):find()
end

return M
