local e = dofile(vim.fn.fnamemodify(vim.env.SCRIPT, ":h") .. "/editor.lua")
e.start({ a = "cat <cat>\n" })
e.command("edit a")

---The server's hint for a request, with no white space, as its rows may break anywhere.
local function hint_for(method, params)
  e.lua([[
    local method, params = ...
    _G.hint = nil
    require("findls.server").request({ buffer = vim.api.nvim_get_current_buf(), method = method, params = params, on_result = function(result)
      _G.hint = result.notices[1].message:gsub("%s", "")
    end })
  ]], method, params)
  e.expect("type(hint)", "string")
  return e.lua("return hint")
end

local shown = "(table.concat(" .. e.floats .. "):gsub('%s', ''))"
local word_edge = hint_for("findls/find", { query = { pattern = [[\<cat\>]], regex = true } })

-- In a prompt, a hint comes and goes with its pattern.
for command, windows in pairs({ FindlsFind = 1, FindlsLive = 3 }) do
  e.keys(":" .. command .. [[ --regex \<lt>cat\><CR>]])
  e.expect(shown, e.has(word_edge))
  e.keys("<C-u>cat")
  e.expect("#" .. e.floats, windows)
  e.keys([[<C-u>\<lt>cat\>]])
  e.expect(shown, e.has(word_edge))
  e.keys("<Esc>")
  e.expect(e.floats, {})
end

-- After a command it stays until the cursor moves, whether or not something was found.
local dog = hint_for("findls/find", { query = { pattern = [[\<dog\>]], regex = true } })
local glob = hint_for("findls/find", { query = { pattern = "cat" }, scope = { include = { "%s|nothing" } } })
for keys, hint in pairs({
  [ [[:FindlsGrep --regex \<lt>cat\><CR>]] ] = word_edge,
  [":FindlsGrep -g %s|nothing cat<CR>"] = glob,
  [ [[:FindlsFind --regex \<lt>dog\><CR><CR>]] ] = dog,
  [ [[:FindlsReplace --regex /\<lt>dog\>/x/<CR>]] ] = dog,
  [":FindlsReplace! -g %s|nothing /cat/x/<CR>"] = glob,
}) do
  e.command("cclose | call cursor(1, 1)")
  e.keys(keys)
  e.expect("vim.fn.mode()", "n")
  e.expect(shown, e.has(hint))
  e.keys("l")
  e.expect(e.floats, {})
end

-- A replacement's preview has it whole, however narrow the screen.
local group = hint_for("findls/replace", { query = { pattern = "(c)at", regex = true }, replacement = [[\1]] })
e.command("cclose | set columns=40")
e.keys([[:FindlsReplace --regex /(c)at/\1/<CR>]])
e.expect(shown, e.has(group))
e.expect("vim.fn.strdisplaywidth(vim.fn.getline(2)) <= vim.fn.winwidth(0)", true)
e.keys("q")
e.expect(e.lines, { "cat <cat>" })

-- No hint was a message, which would have stopped for a "Press ENTER".
for _, message in ipairs(e.lua("return said")) do
  assert(#message < 40, message)
end
