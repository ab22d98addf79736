-- :FindlsReplace: preview, confirm, apply.
local apply = require("findls.apply")
local clip = require("findls.clip")
local float = require("findls.float")
local hints = require("findls.hints")
local project = require("findls.project")
local report = require("findls.report")
local search = require("findls.search")
local server = require("findls.server")

local M = {}

local previewed = 1000

---@param result table the answer to findls/replace
---@param found table the first of the same matches, with previews
---@param width integer
---@return findls.Chunk[][]
local function describe(result, found, width)
  local changes = result.edit.documentChanges
  local question = ("Replace %s in %s? "):format(report.counted(result.count, "result"), report.counted(#changes, "file"))
  local rows = { { { question, "FindlsCount" }, { "y or <CR> applies, q or <Esc> cancels", "FindlsLineNumber" } } }
  local hinted, others = hints.split(result.notices)
  vim.list_extend(rows, hints.rows(hinted, width))
  for _, notice in ipairs(others) do
    table.insert(rows, { { notice.message, "FindlsNotice" } })
  end
  local shown = 0
  for i, file in ipairs(found.files) do
    local change = changes[i] and changes[i].textDocument.uri == file.uri and changes[i] or { edits = {} }
    vim.list_extend(rows, { {}, { { project.display(file.uri), "FindlsPath" } } })
    for j = 1, math.min(#file.matches, #change.edits) do
      local before, _, after = float.excerpt(file.matches[j].preview, 40)
      local old, new = result.files[i].oldTexts[j]:gsub("\r?\n", "↵"), change.edits[j].newText:gsub("\r?\n", "↵")
      local number = { ("%5d "):format(change.edits[j].range.start.line + 1), "FindlsLineNumber" }
      table.insert(rows, { number, { before }, { old, "FindlsOld" }, { new, "FindlsNew" }, { after } })
      shown = shown + 1
    end
  end
  if shown < result.count then
    vim.list_extend(rows, { {}, { { ("and %d more"):format(result.count - shown), "FindlsNotice" } } })
  end
  return rows
end

---@param result table
local function commit(result)
  local edits, buffers, left_alone = apply.apply(result)
  report.say(("replaced %s in %s, not yet written"):format(report.counted(edits, "result"), report.counted(buffers, "buffer")))
  if #left_alone > 0 then
    report.warn("left alone:\n" .. table.concat(left_alone, "\n"))
  end
end

---@param result table
---@param found table
local function confirm(result, found)
  if float.refused() then
    return
  end
  vim.cmd("stopinsert") -- the user may have gone on typing
  local place = float.large()
  local rows = describe(result, found, place.width)
  place.height = math.min(place.height, #rows)
  local buffer, window = float.open(place, true)
  float.fill(buffer, rows)
  vim.bo[buffer].modifiable = false
  for key, agrees in pairs({ y = true, ["<CR>"] = true, q = false, n = false, ["<Esc>"] = false }) do
    vim.keymap.set("n", key, function()
      float.close(window)
      if agrees then
        commit(result)
      end
    end, { buffer = buffer, nowait = true })
  end
end

---@param params { query: findls.Query, scope: table, replacement: string, preserveCase: boolean? }
function M.start(params)
  local buffer = vim.api.nvim_get_current_buf()
  local function with_previews(result)
    if params.scope.range then
      clip.drop_edit_at_end(result, params.scope.range)
    end
    if result.count == 0 then
      report.warn("there is nothing to replace")
      return hints.report_all(result.notices)
    end
    apply.note_files(result)
    server.request({
      buffer = buffer,
      method = "findls/find",
      params = { query = params.query, scope = params.scope, limit = previewed, previews = true },
      on_result = function(found)
        confirm(result, found)
      end,
    })
  end
  search.across_files({ buffer = buffer, method = "findls/replace", params = params, on_result = with_previews })
end

return M
