-- What the last :FindlsReplace! changed: its quickfix list, and :FindlsUndo.
local apply = require("findls.replace.apply")
local buffers = require("findls.common.buffers")
local project = require("findls.common.project")
local quickfix = require("findls.results.quickfix")
local report = require("findls.ui.report")

---@class findls.Replaced: findls.Changed
---@field uri string kept because the buffer may be wiped
---@field encoding string?
---@field after string[]
---@field change_number integer the buffer's changenr() after the edits

local M = {}

---@type { list: integer, files: findls.Replaced[] }? the files are those that are still to be undone
local last

---@param search findls.Search
---@param outcome findls.Outcome
function M.record(search, outcome)
  local files, items = {}, {}
  for _, changed in ipairs(outcome.changed) do
    local buffer = changed.buffer
    if vim.api.nvim_buf_is_loaded(buffer) then -- 'bufhidden' may have unloaded a buffer that was asked about
      local uri, after, encoding = project.uri(buffer), buffers.lines(buffer), vim.bo[buffer].fileencoding
      table.insert(files, vim.tbl_extend("error", changed, {
        uri = uri, after = after, encoding = encoding ~= "" and encoding or nil, change_number = buffers.change_number(buffer),
      }))
      for _, range in ipairs(changed.ranges) do
        local first, stop = range.start, range["end"]
        local text = (after[first.line + 1] or ""):sub(1, 500):gsub("\r$", "")
        table.insert(items, {
          uri = uri, text = text, lnum = first.line + 1, col = first.character + 1, end_lnum = stop.line + 1, end_col = stop.character + 1,
        })
      end
    end
  end
  last = { list = quickfix.set("replaced " .. search.query.pattern, items), files = files }
end

---@param buffer integer
---@param file findls.Replaced
local function restore_lines(buffer, file)
  if buffers.change_number(buffer) == file.change_number then -- Neovim's own undo also restores marks and 'modified'
    buffers.run(buffer, "silent undo")
  end
  if not vim.deep_equal(buffers.lines(buffer), file.before) then
    buffers.run(buffer, "let &g:undolevels = &g:undolevels") -- starts a new undo step
    vim.api.nvim_buf_set_lines(buffer, 0, -1, true, file.before)
  end
end

---Loads a file, which Neovim may read in another encoding than the replacement did.
---@param buffer integer
---@param bytes string
---@param file findls.Replaced
---@return boolean is_known the file has the text from before the replacement, or from after it
local function load(buffer, bytes, file)
  local function reads_as_known(encoding)
    return buffers.load_exactly(buffer, bytes, encoding)
      and (vim.deep_equal(buffers.lines(buffer), file.after) or vim.deep_equal(buffers.lines(buffer), file.before))
  end
  local is_known = reads_as_known(nil)
  if not is_known and file.encoding and file.encoding ~= vim.bo[buffer].fileencoding then
    is_known = reads_as_known(file.encoding)
    buffers.run(buffer, is_known and "" or "silent keepalt edit") -- another text is not to be left in that encoding
  end
  return is_known
end

---@param file findls.Replaced
---@return string? objection, boolean? was_undone the file already had its earlier text
local function undo_file(file)
  local buffer = project.buffer(file.uri)
  local is_saved = project.has_file(buffer) and not (vim.api.nvim_buf_is_loaded(buffer) and vim.bo[buffer].modified)
  buffers.refresh(buffer)
  local bytes = is_saved and buffers.file_bytes(buffer)
  if is_saved and not bytes then
    return "has been deleted, or cannot be read"
  elseif bytes and not load(buffer, bytes, file) then
    return "has changed since"
  elseif not vim.api.nvim_buf_is_loaded(buffer) then
    return "has been closed"
  elseif vim.deep_equal(buffers.lines(buffer), file.before) then
    return nil, true
  elseif not vim.deep_equal(buffers.lines(buffer), file.after) then
    return "has changed since"
  elseif not vim.bo[buffer].modifiable then
    return "is not modifiable"
  end
  restore_lines(buffer, file)
  if bytes then
    buffers.keep_final_line(buffer, bytes)
    buffers.run(buffer, "silent noautocmd write") -- with no formatter, so that the bytes are as before
  end
end

function M.run()
  if not last then
    return report.warn("there is no :FindlsReplace! to undo")
  end
  local outcome, remaining, unwritten, already = apply.new_outcome(), {}, {}, 0
  for _, file in ipairs(last.files) do
    local ran, objection, was_undone = pcall(undo_file, file)
    if objection then
      apply.leave_alone(outcome, file.uri, ran and objection or apply.load_failure(objection))
      table.insert(remaining, file)
    elseif vim.bo[project.buffer(file.uri)].modified then
      table.insert(unwritten, project.display(file.uri))
    elseif was_undone then
      already = already + 1
    end
  end
  local notices, undone = apply.notices(outcome), #last.files - #remaining - already
  if #unwritten > 0 then
    table.insert(notices, { kind = "excerpt", message = "undone in the buffer, which still needs writing:\n" .. table.concat(unwritten, "\n") })
  end
  last.files = remaining
  if #remaining == 0 then
    vim.fn.setqflist({}, "r", { id = last.list, items = {}, title = "findls: undone" })
    last = nil
  end
  local done = undone > 0 and "undid the replacement in " .. report.counted(undone, "file") or "nothing was undone"
  report.outcome(done .. (already > 0 and ("; %s no longer had it"):format(report.counted(already, "file")) or ""), notices)
end

return M
