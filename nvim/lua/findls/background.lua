-- Starts what runs with no command: indexing, and the occurrences of the word at the cursor.
local config = require("findls.common.config")
local occurrences = require("findls.find.occurrences")
local project = require("findls.common.project")
local server = require("findls.server")

local M = {}

---Starts a marked project's server, so that its index is ready by the first search. Any other folder may be huge, and never searched.
local function index_if_marked()
  local buffer = vim.api.nvim_get_current_buf()
  local root = project.is_ordinary(buffer) and project.root(buffer)
  if root and project.is_marked(root) then
    server.ensure(root)
  end
end

function M.start()
  occurrences.enable(config.options.occurrences)
  vim.api.nvim_create_autocmd({ "BufEnter", "DirChanged" }, {
    group = vim.api.nvim_create_augroup("findls.background", {}),
    callback = vim.schedule_wrap(index_if_marked),
  })
  index_if_marked()
end

return M
