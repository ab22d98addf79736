-- Maps n and N to go on with the last find, and restores the user's mappings afterwards.
local compat = require("findls.common.compat")
local typeahead = require("findls.common.typeahead")

local M = {}

local description = "findls: go on with the last find"

---@type { mode: string, key: string, original: table? }[]
local replaced = {}

---@param mode string
---@param key string
---@return table? mapping the key's global mapping
local function mapping_of(mode, key)
  return vim.tbl_filter(function(mapping)
    return mapping.lhs == key
  end, vim.api.nvim_get_keymap(mode))[1]
end

function M.restore()
  for _, entry in ipairs(replaced) do
    if (mapping_of(entry.mode, entry.key) or {}).desc == description then -- otherwise the user has mapped the key since
      vim.api.nvim_del_keymap(entry.mode, entry.key)
      if entry.original then
        compat.restore_mapping(entry.mode, entry.original)
      end
    end
  end
  replaced = {}
end

---Returns what a mapping such as nzz does after the search.
---@param key string
---@param mapping table?
---@return string
local function keys_after(key, mapping)
  local is_plain = mapping and mapping.rhs and mapping.expr == 0 and mapping.noremap == 1
  return is_plain and mapping.rhs:match("^" .. key .. "(z[%a.-]*)$") or ""
end

---@param is_last_search fun(): boolean false once Vim has searched for something else
---@param command string a <Cmd> mapping, with %d for the direction
function M.install(is_last_search, command)
  M.restore()
  for _, mode in ipairs({ "n", "x", "o" }) do
    for key, direction in pairs({ n = 1, N = -1 }) do
      local original = mapping_of(mode, key)
      table.insert(replaced, { mode = mode, key = key, original = original })
      vim.keymap.set(mode, key, function()
        if is_last_search() then
          return command:format(direction) .. (mode == "o" and "" or keys_after(key, original))
        end
        M.restore()
        typeahead.press(key, true)
        return ""
      end, { expr = true, silent = true, desc = description })
    end
  end
end

return M
