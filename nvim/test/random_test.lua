-- Random keys and changes on disk, against a plain model: unsaved text or else the file counts, an edit lands only on the
-- text that it was made for, no other byte changes, and what is reported is what happened.
-- FINDLS_SOAK_STEPS and FINDLS_SOAK_SEED choose another run.
local e = dofile(vim.fn.fnamemodify(vim.env.SCRIPT, ":h") .. "/editor.lua")
local step_count, seed = tonumber(vim.env.FINDLS_SOAK_STEPS) or 250, tonumber(vim.env.FINDLS_SOAK_SEED) or 1
math.randomseed(seed)

---@alias Line { text: string, ending: string }
---@alias Text { kind: string, lines: Line[] }

local names, words = { "a", "b", "c", "d", "e" }, { "foo", "bar", "baz" }
local kinds = { "lf", "crlf", "mixed", "cr", "bom", "no-final-break", "cp1252", "utf-16" }

---@type table<string, Text>, table<string, Text> by name
local disk, unsaved = {}, {}

---@type table<string, { before: Text, after: Text }> what :FindlsUndo has left to undo
local replaced = {}

local log, serial = {}, 0

local function pick(list)
  return list[math.random(#list)]
end

local function chance(percent)
  return math.random(100) <= percent
end

local function unique(prefix)
  serial = serial + 1
  return prefix .. serial
end

local function press(keys)
  table.insert(log, keys)
  e.type(keys)
end

local function text_of(name)
  return unsaved[name] or disk[name]
end

local function bytes_of(text)
  local joined = table.concat(vim.tbl_map(function(line) return line.text .. line.ending end, text.lines))
  return e.encode(text.kind == "no-final-break" and joined:sub(1, -2) or joined, text.kind)
end

---Its first two lines have no match and are never edited, so the file stays of its kind.
local function random_text()
  local kind = pick(kinds)
  local texts = { unique(kind == "cr" and "version\r" or "café € "), "pad" }
  for i = 3, math.random(4, 12) do
    texts[i] = pick({ "foo", "foo", "bar", "foo bar foo", "  baz | 1: foo", "", "}", "}", "é baz" })
  end
  table.insert(texts, "bar end")
  local lines = {}
  for i, text in ipairs(texts) do
    local is_crlf = kind == "crlf" or kind == "utf-16" or kind == "mixed" and i > 1 and chance(50)
    lines[i] = { text = text, ending = is_crlf and "\r\n" or "\n" }
  end
  return { kind = kind, lines = lines }
end

---@param text Text? nil deletes the file
local function put(name, text)
  table.insert(log, ("(%s becomes %s)"):format(name, text and vim.inspect(bytes_of(text)) or "deleted"))
  disk[name] = text
  if text then
    e.write(name, bytes_of(text))
  else
    os.remove(name)
  end
end

---Rewrites or deletes a file, or all as a switch of branches does. Neovim would ask about one with unsaved edits.
---@return table<string, boolean> changed
local function change_disk()
  local changed = {}
  for _, name in ipairs(chance(25) and names or { pick(names) }) do
    if not unsaved[name] then
      put(name, chance(80) and random_text() or nil)
      changed[name] = true
    end
  end
  return changed
end

---@return { name: string, line: integer, column: integer }[]
local function matches_of(word)
  local matches = {}
  for _, name in ipairs(names) do
    for i, line in ipairs(text_of(name) and text_of(name).lines or {}) do
      for column in line.text:gmatch("()" .. word) do
        table.insert(matches, { name = name, line = i, column = column })
      end
    end
  end
  return matches
end

local function expect_list(matches)
  e.expect(e.quickfix, vim.tbl_map(function(match) return ("%s:%d:%d"):format(match.name, match.line, match.column) end, matches))
end

local function check(word)
  for _, name in ipairs(names) do
    e.expect_files({ [name] = disk[name] and bytes_of(disk[name]) or false })
  end
  e.type((":let here = win_getid()<CR>:FindlsGrep %s<CR>:cclose | call win_gotoid(here)<CR>"):format(word))
  expect_list(matches_of(word))
  e.expect("vim.tbl_map(function(info) return vim.fn.bufname(info.bufnr) end, vim.fn.getbufinfo({ bufmodified = 1 }))", function(modified)
    return #vim.tbl_filter(function(name) return not unsaved[name] and not vim.startswith(name, "findls:") end, modified) == 0
  end)
end

local function saved()
  disk, unsaved = vim.tbl_extend("force", disk, unsaved), {}
end

local function show(name)
  press(unsaved[name] and (":buffer ^%s$<CR>"):format(name) or (":silent edit! %s<CR>:silent edit!<CR>"):format(name))
end

local steps = { change_disk = change_disk }

function steps.show()
  local name = pick(names)
  if text_of(name) then
    press(":enew<CR>")
    show(name)
    return name
  end
end

function steps.type()
  local name = steps.show()
  if name then
    local text, word = vim.deepcopy(text_of(name)), pick(words)
    local at = math.random(3, math.max(3, #text.lines))
    if text.lines[at] then
      press((":setlocal nofixendofline<CR>%dGgI%s <Esc>"):format(at, word))
      text.lines[at].text = word .. " " .. text.lines[at].text
      local before = unsaved[name]
      unsaved[name] = text
      if chance(25) then
        check(word)
        press("u")
        unsaved[name] = before
      end
    end
  end
end

function steps.close()
  local name = pick(names)
  press((":enew | if bufexists('%s') | execute 'bwipeout!' bufnr('^%s$') | endif<CR>"):format(name, name))
  unsaved[name] = nil
end

function steps.save()
  press(":silent wall<CR>")
  saved()
end

function steps.jump()
  local word = pick(words)
  local matches = matches_of(word)
  check(word)
  if #matches > 0 then
    local at = math.random(#matches)
    press((":silent cc %d<CR>"):format(at))
    e.expect("(vim.fn.getline('.'):gsub('\\r$', ''))", text_of(matches[at].name).lines[matches[at].line].text)
  end
end

---Drops some rows of the review list, and takes some of that back.
local function drop(matches)
  while #matches > 0 and chance(40) do
    local rows = {}
    for i, match in ipairs(matches) do
      if i == 1 or match.name ~= matches[i - 1].name then
        vim.list_extend(rows, { {}, { name = match.name } })
      end
      table.insert(rows, match)
    end
    local at, is_restored = math.random(2, #rows), chance(30)
    if rows[at].name then
      press(("G%sdd%s"):format(("k"):rep(#rows - at), is_restored and "u" or ""))
      matches = vim.tbl_filter(function(match)
        return is_restored or match ~= rows[at] and (rows[at].line ~= nil or match.name ~= rows[at].name)
      end, matches)
    end
  end
  return matches
end

function steps.replace()
  if chance(40) then
    change_disk()
  end
  local at = math.random(#words)
  local word, new = words[at], words[at % #words + 1]
  local matches = matches_of(word)
  press((":FindlsReplace! /%s/%s/<CR>"):format(word, new))
  if #matches == 0 then
    return e.expect(e.last_said, e.has("there is nothing to replace"))
  end
  e.expect(e.floats .. "[1]", e.has(("Replace %d result"):format(#matches)))
  matches = drop(matches)
  local changed = chance(30) and change_disk() or {}
  press("y")
  local done, made = {}, {}
  for _, match in ipairs(matches) do
    local name = match.name
    if changed[name] then
      e.expect(e.last_said, e.has("\n" .. name .. " has "))
    else
      done[name] = done[name] or { before = text_of(name), after = vim.deepcopy(text_of(name)) }
      local line = done[name].after.lines[match.line]
      line.text, unsaved[name] = line.text:sub(1, match.column - 1) .. new .. line.text:sub(match.column + #word), done[name].after
      table.insert(made, match)
    end
  end
  e.expect(e.last_said, e.has(#made > 0 and ("replaced %d result"):format(#made) or "nothing was replaced"))
  if #made > 0 then
    replaced = done
    expect_list(made)
  end
end

function steps.undo_replace()
  if not next(replaced) then
    return
  end
  press(":FindlsUndo<CR>")
  for name, file in pairs(replaced) do
    if vim.deep_equal(text_of(name), file.after) then
      (unsaved[name] and unsaved or disk)[name] = file.before
    end
    if vim.deep_equal(text_of(name), file.before) then
      replaced[name] = nil
    else
      e.expect(e.last_said, e.has("\n" .. name .. " has "))
    end
  end
end

---@class Row a line of a buffer of results
---@field name? string nil for a heading or a gap
---@field text string
---@field line? Line the one that it stands for, which need not be in the file just now
---@field is_added? boolean

---@class Results
---@field rows Row[]
---@field history Row[][] for undo
---@field texts table<string, Text> the files, as far as the results have been written
---@field shown table<Line, Row> the lines that the results own, as first shown
---@field kept table<Line, boolean> their rows are deleted, and the user has said to keep them
---@field touched table<Line, boolean> their rows have been changed at some time
---@field lost table<string, boolean> the files that have changed behind the results

---@return Results
local function results_of(word)
  local results = { rows = {}, history = {}, texts = {}, shown = {}, kept = {}, touched = {}, lost = {} }
  for _, name in ipairs(names) do
    results.texts[name] = vim.deepcopy(text_of(name))
    local lines, last = results.texts[name] and results.texts[name].lines or {}, -1
    for i, line in ipairs(lines) do
      local around = table.concat(vim.tbl_map(function(near) return near.text end, vim.list_slice(lines, math.max(1, i - 1), i + 1)), "\n")
      if around:find(word) then
        results.rows[#results.rows + 1] = last < i - 1 and { text = "" } or nil
        results.shown[line], last = { name = name, text = line.text, line = line }, i
        table.insert(results.rows, results.shown[line])
      end
    end
  end
  return results
end

local function index_of(list, item)
  for i, other in ipairs(list) do
    if other == item then
      return i
    end
  end
end

---@return table<Line, Row> deleted the lines that are in a file, though their rows are gone
local function deleted_rows(results)
  local deleted = {}
  for line, row in pairs(results.shown) do
    deleted[line] = not results.lost[row.name] and index_of(results.texts[row.name].lines, line) and row or nil
  end
  for _, row in ipairs(results.rows) do
    deleted[row.line or row] = nil
  end
  return deleted
end

---Makes the files read as the results do.
---@param answer string? what the user says to deleting
local function write_rows(results, answer)
  for line, row in pairs(deleted_rows(results)) do
    local lines = results.texts[row.name].lines
    if row.is_added or answer == "y" and not results.kept[line] then
      table.remove(lines, index_of(lines, line))
    end
    results.kept[line] = results.kept[line] or answer == "n"
  end
  for i, row in ipairs(results.rows) do
    local lines = row.name and not results.lost[row.name] and results.texts[row.name].lines
    if lines then
      row.line.text, results.kept[row.line] = row.text, nil
      if not index_of(lines, row.line) then
        table.insert(lines, index_of(lines, results.rows[i - 1].line) + 1, row.line)
      end
    end
  end
  for name, text in pairs(results.texts) do
    if not results.lost[name] and not vim.deep_equal(text, text_of(name)) then
      unsaved[name] = vim.deepcopy(text)
    end
  end
end

local edits = {}

---Starts an undo step, and returns a row for it.
local function pick_row(results, is_fit)
  local at = math.random(#results.rows)
  local row = results.rows[at]
  if row.name and row.text ~= "pad" and (not is_fit or is_fit(at, row)) then
    table.insert(results.history, vim.list_slice(results.rows))
    return at, row
  end
end

function edits.change(results)
  local at, row = pick_row(results)
  if at then
    local word = pick(words)
    local keys, text = unpack(pick({
      { "A " .. word .. "<Esc>", row.text .. " " .. word },
      { "gI#1 2: <Esc>", "#1 2: " .. row.text },
      { "cc" .. word .. "<Esc>", word },
      { ":.!sed 's/^/|/'<CR>", "|" .. row.text },
    }))
    press(at .. "G" .. keys)
    results.rows[at], results.touched[row.line] = vim.tbl_extend("force", row, { text = text }), true
    results.rows[at].line = row.line
  end
end

function edits.add(results)
  local at, row = pick_row(results)
  if at then
    local keys, text = unpack(pick({ { "yyp", row.text }, { "ofoo<Esc>", "foo" } }))
    press(at .. "G" .. keys)
    local added = { name = row.name, text = text, line = { text = text, ending = row.line.ending }, is_added = true }
    table.insert(results.rows, at + 1, added)
    results.shown[added.line], results.touched[row.line], results.touched[added.line] = added, true, true
  end
end

---The model does not say where a line goes that has no row above it, so a block keeps its first row.
function edits.delete(results)
  local at = pick_row(results, function(at, row)
    return results.rows[at - 1].name and not results.touched[row.line] and not results.lost[row.name]
  end)
  if at then
    press(at .. "Gdd")
    table.remove(results.rows, at)
  end
end

function edits.undo(results)
  if #results.history > 0 then
    press(pick({ "u", "u<C-r>u" }))
    results.rows = table.remove(results.history)
  end
end

function edits.write(results)
  local answer
  for line, row in pairs(deleted_rows(results)) do
    answer = answer or not row.is_added and not results.kept[line] and "?" or nil
  end
  answer = answer and pick({ "y", "y", "n", "c" })
  press(":write<CR>" .. (answer or ""))
  if answer ~= "c" then
    write_rows(results, answer)
  end
  if not next(results.lost) then
    e.expect("vim.bo.modified", function(is_modified) return answer == "c" or not is_modified end)
  end
  if answer ~= "c" and not next(results.lost) and chance(50) then
    steps.save()
  end
end

function edits.auto_save(results)
  press(":doautocmd <nomodeline> User AutoSave<CR>")
  write_rows(results, nil)
end

---Deletes a file, or changes it so that each line that reads as before is one of several, and has other neighbours.
function edits.change_disk(results)
  local name = pick(names)
  if disk[name] and not unsaved[name] and not results.lost[name] and not next(deleted_rows(results)) and chance(50) then
    local text = vim.deepcopy(disk[name])
    for i, line in ipairs(text.lines) do
      local equals = vim.tbl_filter(function(other) return other.text == line.text end, disk[name].lines)
      line.text = (i == 1 or i % 2 == 1 and #equals > 1) and line.text or unique("other ")
    end
    put(name, chance(70) and text or nil)
    results.lost[name] = true
  end
end

function steps.edit_results()
  if chance(40) then
    change_disk()
  end
  local word = pick(words)
  local results = results_of(word)
  if #results.rows == 0 then
    return
  end
  press((":FindlsEdit -C1 %s<CR>"):format(word))
  for _ = 1, math.random(4, 16) do
    e.expect(e.lines, vim.tbl_map(function(row) return row.text end, results.rows))
    edits[pick({ "change", "change", "add", "delete", "delete", "undo", "write", "write", "auto_save", "change_disk" })](results)
    check(pick(words))
  end
  press(":bwipeout!<CR>")
end

for _, name in ipairs(names) do
  put(name, random_text())
end
-- Neovim guesses the same legacy encoding as the server, so that columns are the same in a buffer and in its file.
e.start({ [".git/HEAD"] = "" }, { init = [[vim.cmd("set fileencodings=ucs-bom,utf-8,cp1252 noautoindent nofsync report=99")]] })
e.command("autocmd User AutoSave ++nested silent write")
local weighted = {
  "show", "show", "type", "close", "save", "save", "jump", "change_disk", "change_disk", "replace", "replace", "undo_replace", "edit_results",
}
local ran, why = xpcall(function()
  for i = 1, step_count do
    local name = i == step_count and "save" or pick(weighted)
    table.insert(log, ("-- step %d: %s"):format(i, name))
    steps[name]()
    check(pick(words))
  end
end, debug.traceback)
assert(ran, ("seed %d, after\n%s\n%s"):format(seed, table.concat(log, "\n", math.max(1, #log - 40)), why))
