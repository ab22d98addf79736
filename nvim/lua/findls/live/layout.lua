local float = require("findls.ui.float")

---Puts the preview beside the list on a wide screen, and otherwise below it.
---@return table<"prompt"|"list"|"preview", findls.Place>
return function()
  local all = float.large()
  local row, height = all.row + 3, all.height - 3
  local prompt = { row = all.row, col = all.col, width = all.width, height = 1 }
  if all.width >= 150 then
    local width = math.floor(all.width * 0.55)
    return {
      prompt = prompt,
      list = { row = row, col = all.col, width = width, height = height },
      preview = { row = row, col = all.col + width + 2, width = all.width - width - 2, height = height },
    }
  end
  local upper = math.floor(height / 2)
  return {
    prompt = prompt,
    list = { row = row, col = all.col, width = all.width, height = upper },
    preview = { row = row + upper + 2, col = all.col, width = all.width, height = height - upper - 2 },
  }
end
