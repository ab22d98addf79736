-- Defines the commands, mappings and highlight groups. What the commands do is in findls.actions.
local M = {}

local highlights = {
  FindlsMatch = "Search", FindlsCurrent = "IncSearch", FindlsOccurrence = "Underlined",
  FindlsNormal = "Normal", FindlsBorder = "Comment", FindlsSelection = "Visual",
  FindlsPath = "Directory", FindlsLineNumber = "LineNr", FindlsCount = "Number", FindlsChosen = "Special",
  FindlsToggleOn = "Special", FindlsToggleOff = "NonText", FindlsError = "ErrorMsg", FindlsNotice = "WarningMsg",
  FindlsOld = "DiffDelete", FindlsNew = "DiffAdd",
}

local commands = {
  FindlsFind = { nargs = "*", range = true, desc = "Find in the buffer as you type" },
  FindlsLive = { nargs = "*", range = true, desc = "Find in the project as you type" },
  FindlsGrep = { nargs = "*", range = true, desc = "Fill the quickfix list" },
  FindlsEdit = { nargs = "*", range = true, desc = "Edit results, or the quickfix list, as a buffer" },
  FindlsReplace = { nargs = "+", range = true, bang = true, desc = "Replace, with a preview" },
  FindlsUndo = { desc = "Undo the last replacement in the project" },
  FindlsPin = { nargs = "*", range = true, bang = true, desc = "Keep a word or pattern lit" },
  FindlsResume = { desc = "Open the last picker again" },
  FindlsOccurrences = { desc = "List the occurrences of the word at the cursor" },
  FindlsRestart = { desc = "Start the servers anew" },
}

local normal_mappings = {
  find = "<Cmd>FindlsFind<CR>",
  live = "<Cmd>FindlsLive<CR>",
  pin = "<Cmd>FindlsPin<CR>",
  resume = "<Cmd>FindlsResume<CR>",
  occurrences = "<Cmd>FindlsOccurrences<CR>",
  next = "<Cmd>lua require('findls').next(vim.v.count)<CR>",
  previous = "<Cmd>lua require('findls').previous(vim.v.count)<CR>",
  ["next-occurrence"] = "<Cmd>lua require('findls').next_occurrence(vim.v.count)<CR>",
  ["previous-occurrence"] = "<Cmd>lua require('findls').previous_occurrence(vim.v.count)<CR>",
}

local visual_mappings = {
  find = ":FindlsFind<CR>",
  ["find-selection"] = "<Esc><Cmd>lua require('findls.actions').find_selection()<CR>",
  live = ":FindlsLive<CR>",
  grep = ":FindlsGrep<CR>",
  pin = ":FindlsPin<CR>",
}

---@param name string
---@param options table
local function define_command(name, options)
  local function complete(lead, line, position)
    return require("findls.arguments.completion").complete(name, lead, line:sub(1, position))
  end
  vim.api.nvim_create_user_command(name, function(command)
    require("findls.actions").run(name, command)
  end, vim.tbl_extend("error", options, { complete = options.nargs and complete }))
end

function M.define()
  for name, options in pairs(commands) do
    define_command(name, options)
  end
  for mode, mappings in pairs({ n = normal_mappings, x = visual_mappings }) do
    for name, keys in pairs(mappings) do
      vim.api.nvim_set_keymap(mode, ("<Plug>(findls-%s)"):format(name), keys, { noremap = true, silent = true })
    end
  end
  for group, link in pairs(highlights) do
    vim.cmd(("highlight default link %s %s"):format(group, link)) -- default links outlast a change of colour scheme
  end
  vim.api.nvim_create_autocmd("CmdlineChanged", {
    pattern = ":",
    group = vim.api.nvim_create_augroup("findls.commands", {}),
    callback = function()
      if vim.fn.getcmdline():find("FindlsRep", 1, true) then
        require("findls.replace.preview").follow()
      end
    end,
  })
end

return M
