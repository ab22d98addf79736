---@class findls.Config
---@field cmd string the server: a path, or a name on the PATH
---@field root_markers string[] what marks a folder as a project
---@field occurrences boolean whether the word at the cursor lights up
---@field case "smart"|"sensitive"|"insensitive"
---@field settings table<string, any> the server's settings

local M = {}

---@type findls.Config
local defaults = { cmd = "findls", root_markers = { ".git", ".hg" }, occurrences = true, case = "smart", settings = {} }

M.options = defaults

---@param options table?
function M.set(options)
  for name, value in pairs(options or {}) do
    if defaults[name] == nil then
      error(("findls: there is no option %s"):format(name), 0)
    elseif type(value) ~= type(defaults[name]) then
      error(("findls: the option %s must be a %s"):format(name, type(defaults[name])), 0)
    end
  end
  M.options = vim.tbl_extend("force", defaults, options or {})
end

return M
