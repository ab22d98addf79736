-- Tells which line is which when a command has replaced whole lines, as a filter, :sort or a plugin does.
--
-- Within one block of rows a wrong guess does no harm: the file ends up reading as the block does.
-- Across blocks a wrong guess would put one place's text in another, so there is no guessing there.
local M = {}

---@alias findls.Lines { texts: string[], origins: findls.Origin[] }
---@alias findls.Blocks (integer|false)[] by origin, as in findls.Excerpt

---Returns where the headings and gaps are among the new lines. Headings and gaps are empty, so they keep their rank among the empty lines.
---@param old findls.Lines
---@param new string[]
---@param blocks findls.Blocks
---@return table<integer, integer>? places by index in old
local function by_rank(old, new, blocks)
  local empty, places, rank = {}, {}, 0
  for i, text in ipairs(new) do
    empty[#empty + 1] = text == "" and i or nil
  end
  local is_same_count = #vim.tbl_filter(function(text) return text == "" end, old.texts) == #empty
  for i, text in ipairs(old.texts) do
    rank = rank + (text == "" and 1 or 0)
    if blocks[old.origins[i]] == false then
      if text ~= "" or not is_same_count then
        return nil
      end
      places[i] = empty[rank]
    end
  end
  return places
end

---Reports whether the lines were changed one by one, as by commenting: all headings and gaps have become the same text.
---@param old findls.Lines
---@param new string[]
---@param blocks findls.Blocks
---@return boolean
local function is_line_by_line(old, new, blocks)
  local becomes = {}
  for i, origin in ipairs(#new == #old.texts and old.origins or {}) do
    if blocks[origin] == false then
      becomes[new[i]] = true
    end
  end
  local text = next(becomes)
  return text ~= nil and not next(becomes, text) and (text == "" or not vim.tbl_contains(old.texts, text))
end

---Aligns lines with no heading or gap among them.
---@param old findls.Lines
---@param new string[]
---@param blocks findls.Blocks
---@return findls.Origin[]?
local function within_block(old, new, blocks)
  if #new == #old.texts then
    return old.origins
  end
  local block
  for _, origin in ipairs(#new > 0 and old.origins or {}) do
    if block and blocks[origin] and blocks[origin] ~= block then
      return nil -- the heading or gap between them was deleted before
    end
    block = blocks[origin] or block
  end
  local function joined(texts)
    return table.concat(texts, "\n") .. (#texts > 0 and "\n" or "")
  end
  local origins, next_old = {}, 1
  local diff = vim.text and vim.text.diff or vim.diff
  for _, hunk in ipairs(diff(joined(old.texts), joined(new), { result_type = "indices" })) do
    local first, old_count, new_count = hunk[1] + (hunk[2] == 0 and 1 or 0), hunk[2], hunk[4]
    vim.list_extend(origins, old.origins, next_old, first - 1)
    for i = 0, new_count - 1 do
      table.insert(origins, i < old_count and old.origins[first + i] or "new")
    end
    next_old = first + old_count
  end
  return vim.list_extend(origins, old.origins, next_old, #old.origins)
end

---Reports whether a text has left one block and turned up in another.
---@param old findls.Lines
---@param new findls.Lines
---@param blocks findls.Blocks
---@return boolean
local function has_crossed(old, new, blocks)
  local gains = {} -- by text and block
  for sign, lines in pairs({ [-1] = old, [1] = new }) do
    local block = 0
    for i, origin in ipairs(lines.origins) do
      block = blocks[origin] == false and origin + 1 or blocks[origin] or block
      local text = vim.trim(lines.texts[i])
      if text ~= "" and blocks[origin] ~= false then
        gains[text] = gains[text] or {}
        gains[text][block] = (gains[text][block] or 0) + sign
      end
    end
  end
  for _, by_block in pairs(gains) do
    local has_gained, has_lost = false, false
    for _, gain in pairs(by_block) do
      has_gained, has_lost = has_gained or gain > 0, has_lost or gain < 0
    end
    if has_gained and has_lost then
      return true
    end
  end
  return false
end

---@param old findls.Lines
---@param new string[]
---@param blocks findls.Blocks
---@return findls.Origin[]? origins of the new lines; nil if there is no telling
function M.origins(old, new, blocks)
  local places = by_rank(old, new, blocks)
  if not places then
    return is_line_by_line(old, new, blocks) and old.origins or nil
  end
  places[#old.texts + 1] = #new + 1
  local origins, first = {}, 1
  for i = 1, #old.texts + 1 do
    if places[i] then
      local part = { texts = vim.list_slice(old.texts, first, i - 1), origins = vim.list_slice(old.origins, first, i - 1) }
      local aligned = within_block(part, vim.list_slice(new, #origins + 1, places[i] - 1), blocks)
      if not aligned then
        return nil
      end
      vim.list_extend(origins, aligned)
      origins[#origins + 1], first = old.origins[i], i + 1
    end
  end
  return not has_crossed(old, { texts = new, origins = origins }, blocks) and origins or nil
end

return M
