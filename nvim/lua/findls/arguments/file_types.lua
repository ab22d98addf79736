-- The file types of -t and -T, as the server's program lists them.
local config = require("findls.common.config")

local M = {}

---@type table<string, table<string, string>> by program, and then by type: globs with commas between
local lists = {}

---@return table<string, string>
local function list()
  local program = config.options.cmd
  if not lists[program] and vim.fn.executable(program) == 1 then
    local types = {}
    for name, globs in vim.fn.system({ program, "find", "--type-list" }):gmatch("([%w+-]+): ([^\r\n]+)") do
      types[name] = vim.v.shell_error == 0 and globs or nil
    end
    types.all = next(types) and table.concat(vim.tbl_values(types), ", ")
    lists[program] = types
  end
  return lists[program] or {}
end

---@return string[]
function M.names()
  return vim.tbl_keys(list())
end

---Returns a type's names as one glob, since each glob that leaves no file gets a hint.
---@param name string
---@return string?
function M.glob(name)
  local globs = list()[name]
  return globs and "{" .. globs .. "}"
end

return M
