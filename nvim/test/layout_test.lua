-- The rule for imports: a module requires only modules of its own part, or of a part further down this list.
local parts = { "pickers", "top", "live", "edit", "replace", "find", "results", "arguments", "server", "ui", "common" }
local root = vim.fn.fnamemodify(vim.env.SCRIPT, ":h:h") .. "/lua/findls/"

local ranks = {}
for rank, part in ipairs(parts) do
  ranks[part] = rank
end

---@param path string a module's file, relative to the root
---@return string part its folder, or "top" for the entry points, which are in none
local function part_of(path)
  local part = path:match("^(.-)/") or "top"
  assert(ranks[part], ("the folder %s is not in the list of parts"):format(part))
  return part
end

---@param name string as for require()
---@return string path relative to the root
local function path_of(name)
  local stem = name:gsub("^findls%.?", ""):gsub("%.", "/")
  for _, path in ipairs({ stem .. ".lua", stem == "" and "init.lua" or stem .. "/init.lua" }) do
    if vim.fn.filereadable(root .. path) == 1 then
      return path
    end
  end
  error("there is no module " .. name)
end

local imports = 0
for _, file in ipairs(vim.fn.globpath(root, "**/*.lua", true, true)) do
  local path = vim.fn.simplify(file):sub(#root + 1)
  local rank = ranks[part_of(path)]
  -- This also finds the imports in the text of a mapping or an option, which run only later.
  for name in table.concat(vim.fn.readfile(file), "\n"):gmatch("require%(?[\"'](findls[%w_.]*)") do
    assert(ranks[part_of(path_of(name))] >= rank, ("%s may not require %s"):format(path, name))
    imports = imports + 1
  end
end
assert(imports > 0, "no import was found")

-- Users' configs name these.
for _, name in ipairs({ "findls", "findls.health", "findls.pickers.telescope", "findls.pickers.fzf_lua", "findls.pickers.snacks" }) do
  path_of(name)
end
assert(vim.fn.filereadable(root .. "../telescope/_extensions/findls.lua") == 1)
