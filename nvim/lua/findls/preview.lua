-- Shows a match of the picker among the lines around it.
local compat = require("findls.compat")
local float = require("findls.float")
local project = require("findls.project")

local M = {}

-- Reading more than this would make the picker stutter.
local max_bytes = 2 * 1024 * 1024

---@param file { uri: string, version: integer? }
---@param first integer from 0
---@param last integer
---@return string[]
local function lines_of(file, first, last)
  if file.version and file.version ~= vim.NIL then
    local buffer = project.buffer(file.uri)
    return vim.api.nvim_buf_is_loaded(buffer) and vim.api.nvim_buf_get_lines(buffer, first, last, false) or {}
  end
  local path = vim.uri_to_fname(file.uri)
  local stat = compat.uv.fs_stat(path)
  if not stat or stat.size > max_bytes or vim.fn.filereadable(path) == 0 then
    return {}
  end
  return vim.list_slice(vim.fn.readfile(path, "", last), first + 1, last)
end

---@param buffer integer
---@param window integer
---@param item findls.Item?
function M.show(buffer, window, item)
  if not item then
    return float.fill(buffer, {})
  end
  local line, preview = item.match.range.start.line, item.match.preview
  local height = vim.api.nvim_win_get_height(window)
  local first = math.max(0, line - math.floor(height / 2))
  local lines = lines_of(item.file, first, first + height)
  local offset = preview.byteColumn - preview.start
  -- In a file that is too large, or in another encoding, there is only the server's line to show.
  if (lines[line - first + 1] or ""):sub(offset + 1, offset + #preview.text) ~= preview.text then
    lines, first = {}, line
  end

  local rows = {}
  for i = 1, math.max(#lines, line - first + 1) do
    local number = { ("%5d "):format(first + i), first + i - 1 == line and "FindlsPath" or "FindlsLineNumber" }
    rows[i] = { number, { (lines[i] or ""):sub(1, 500) } }
  end
  local text = preview.text
  local before = text:sub(1, preview.start)
  if #before > vim.api.nvim_win_get_width(window) - 30 then
    before = float.excerpt(preview, 30)
  end
  local row = rows[line - first + 1]
  row[2], row[3], row[4] = { before }, { text:sub(preview.start + 1, preview["end"]), "FindlsCurrent" }, { text:sub(preview["end"] + 1) }
  float.fill(buffer, rows)

  local syntax = compat.syntax(buffer, project.display(item.file.uri))
  if vim.bo[buffer].syntax ~= syntax then
    vim.bo[buffer].syntax = syntax
  end
end

return M
