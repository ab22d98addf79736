local float = require("findls.float")
local hints = require("findls.hints")
local project = require("findls.project")
local report = require("findls.report")
local search = require("findls.search")

local M = {}

---Fills the quickfix list with a search of a buffer's project, and opens it.
---@param buffer integer
---@param query findls.Query
---@param scope table?
function M.fill(buffer, query, scope)
  search.across_files({
    buffer = buffer,
    method = "findls/find",
    params = { query = query, scope = scope, previews = true },
    on_result = function(result)
      local items = {}
      for _, file in ipairs(result.files) do
        local holder = project.buffer(file.uri)
        for _, match in ipairs(vim.api.nvim_buf_is_valid(holder) and file.matches or {}) do -- it may be wiped by now
          local first, last = match.range.start, match.range["end"]
          table.insert(items, {
            bufnr = holder, text = (match.preview.text:gsub("%z", " ")),
            lnum = first.line + 1, col = first.character + 1, end_lnum = last.line + 1, end_col = last.character + 1,
          })
        end
      end
      vim.fn.setqflist({}, " ", { title = "findls: " .. query.pattern, items = items })
      if not float.refused() then
        vim.cmd("botright cwindow")
      end
      local summary = ("%s in %s"):format(report.counted(result.count, "result"), report.counted(#result.files, "file"))
      if result.truncated then
        report.warn("there are more than the first " .. summary)
      else
        report.say(summary)
      end
      hints.report_all(result.notices)
    end,
  })
end

return M
