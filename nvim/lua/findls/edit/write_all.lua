-- :wall and :wqall write buffers in order of number, so they pass some sources before the results change them.
-- :wqall then quits with no second look.
local buffers = require("findls.common.buffers")
local project = require("findls.common.project")
local typeahead = require("findls.common.typeahead")

local M = {}

---@param changed findls.Changed[]
---@return string[] failures
local function update(changed)
  local failures = {}
  for _, one in ipairs(changed) do
    local _, why = buffers.run(one.buffer, "silent update")
    if vim.bo[one.buffer].modified then -- under :silent! there is no error
      table.insert(failures, vim.trim(project.display(project.uri(one.buffer)) .. " " .. (why or "")))
    end
  end
  return failures
end

---Writes the sources that results have just changed, if the user is writing all buffers.
---@param intent findls.Intent
---@param changed findls.Changed[]
---@param had_changes table<integer, boolean> the buffers that were modified before
---@return string[]? failures nil if the sources are not to be written
function M.follow(intent, changed, had_changes)
  if intent.is_all then
    return update(changed)
  elseif not intent.is_typed then -- a mapping or a script may be about to quit
    local hook = vim.api.nvim_create_autocmd("VimLeavePre", { nested = true, callback = function()
      update(vim.tbl_filter(function(one)
        return not had_changes[one.buffer] and vim.api.nvim_buf_is_loaded(one.buffer)
      end, changed))
    end })
    typeahead.before_next_key(function()
      vim.api.nvim_del_autocmd(hook)
    end)
  end
end

return M
