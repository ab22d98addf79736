-- Prints the names that the plugin in $PLUGIN offers, one a line, and quits.
vim.opt.runtimepath:append(vim.env.PLUGIN)
local findls = require("findls")
findls.setup()

---@param format string
---@param ... string
local function add(format, ...)
  io.stdout:write(format:format(...), "\n")
end

for name, command in pairs(vim.api.nvim_get_commands({})) do
  add("command %s", name)
  if command.nargs ~= "0" then
    add("command %s takes arguments", name)
  end
  if command.nargs == "0" or command.nargs == "*" or command.nargs == "?" then
    add("command %s needs no arguments", name)
  end
  if type(command.range) == "string" then
    add("command %s takes a range", name)
  end
  if command.bang then
    add("command %s takes a bang", name)
  end
end
for _, flag in ipairs(vim.fn.getcompletion("FindlsGrep -", "cmdline")) do
  add("flag %s", flag)
end
for _, mode in ipairs({ "n", "x", "o", "i" }) do
  for _, mapping in ipairs(vim.api.nvim_get_keymap(mode)) do
    if vim.startswith(mapping.lhs, "<Plug>(findls") then
      add("mapping %s in mode %s", mapping.lhs, mode)
    end
  end
end
for name, default in pairs(require("findls.common.config").options) do
  add("option %s default=%s", name, vim.inspect(default, { newline = " ", indent = "" }))
end
for name, value in pairs(findls) do
  add("%s %s", type(value), name)
end
for _, group in ipairs(vim.fn.getcompletion("Findls", "highlight")) do
  add("highlight %s", group)
end
vim.cmd("qall!")
