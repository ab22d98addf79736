-- A search as the user has asked for it, and the parts of a request that follow from that.
local config = require("findls.common.config")
local file_types = require("findls.arguments.file_types")
local flags = require("findls.arguments.flags")
local parser = require("findls.arguments.parser")
local project = require("findls.common.project")

---@alias findls.Condition { pattern: string, absent: boolean, per: "line"|"file" }

---@class findls.Search
---@field query findls.Query
---@field patterns string[] the values of -e
---@field conditions findls.Condition[] read as the query's pattern is
---@field globs string[] a glob that starts with ! excludes
---@field types table<string, boolean> whether each file type is wanted or left out
---@field folders string[]
---@field notices findls.Notice[] about the flags
---@field buffer? integer the only buffer to search
---@field range? findls.Range the lines that the user chose
---@field ignored? boolean
---@field order? "path"|"relevance"
---@field context? integer
---@field replacement? string
---@field preserve_case? boolean
---@field is_literal_list? boolean the query is a regex only because it joins several literals

local M = {}

---@param query findls.Query|string|nil
---@return findls.Search
function M.of_query(query)
  query = type(query) == "string" and { pattern = query } or query or {}
  return {
    query = vim.tbl_extend("force", { pattern = "", case = config.options.case }, query),
    patterns = {}, conditions = {}, globs = {}, types = {}, folders = {}, notices = {},
  }
end

---@param literal string
---@return string
local function as_regex(literal)
  return (literal:gsub("[\\.+*?()|%[%]{}^$]", "\\%0"))
end

---Makes the query find any pattern of -e. Several become one regex.
---@param search findls.Search
---@return string? problem
local function join_patterns(search)
  local query, patterns = search.query, search.patterns
  if query.pattern ~= "" then
    table.insert(patterns, query.pattern)
  end
  if #patterns == 1 then
    query.pattern = patterns[1]
    return nil
  end
  for i, pattern in ipairs(patterns) do
    if query.regex and i > 1 and pattern:gsub("\\\\", ""):find("\\[1-9]") then
      return [[groups are numbered through all patterns; type (?<name>…) and \k<name>]]
    end
    patterns[i] = query.regex and "(?:" .. pattern .. ")" or as_regex(pattern)
  end
  search.is_literal_list = not query.regex
  query.pattern, query.regex = table.concat(patterns, "|"), true
  if search.is_literal_list then -- the texts that are read as the pattern is must stay literal
    search.replacement = search.replacement and search.replacement:gsub("[$\\]", "%0%0")
    for _, condition in ipairs(search.conditions) do
      condition.pattern = as_regex(condition.pattern)
    end
  end
end

---@param text string some flags, and then the pattern
---@param command string whose flags apply
---@param bang boolean?
---@return findls.Search? search, string? problem
function M.parse(text, command, bang)
  local search = M.of_query()
  local function hint(message)
    search.notices[#search.notices + 1] = message and { kind = "pattern", message = message }
  end
  local given, pattern, ended = parser.read(text)
  for _, one in ipairs(given) do
    if not flags.applies(one.flag, command, bang) then
      hint(one.name .. (command == "FindlsReplace" and one.flag.topic == "files" and " does nothing without !" or " does nothing here"))
    else
      local problem = one.flag.apply(search, one.value)
      if problem then
        return nil, ("%s %s: %s"):format(one.name, one.value, problem)
      end
    end
  end
  search.query.pattern = pattern
  hint(not ended and parser.hint_for(pattern) or nil)
  if next(search.types) and #M.scope(vim.tbl_extend("force", search, { types = {} })).include > 0 then
    search.types = {}
    hint("-t and -T have no effect beside a glob that selects files. To search one type in a folder, give --folder")
  end
  local problem = #search.patterns > 0 and join_patterns(search) or nil
  return not problem and search or nil, problem
end

---Returns the query with its conditions.
---@param search findls.Search
---@return findls.Query
function M.query(search)
  local query = vim.deepcopy(search.query)
  for _, condition in ipairs(search.conditions) do
    query.conditions = query.conditions or {}
    table.insert(query.conditions, {
      absent = condition.absent,
      per = condition.per,
      query = {
        pattern = condition.pattern, regex = query.regex, case = query.case, wholeWord = query.wholeWord,
        ignoreAccents = query.ignoreAccents, loose = query.loose,
      },
    })
  end
  return query
end

---@param search findls.Search
---@return table
function M.scope(search)
  local scope = { include = {}, exclude = {}, ignored = search.ignored, range = search.range, clip = search.range and true }
  if search.buffer then
    scope.uris = { project.uri(search.buffer) }
  elseif #search.folders > 0 then
    scope.uris = vim.tbl_map(vim.uri_from_fname, search.folders)
  end
  for _, glob in ipairs(search.globs) do
    local negated, name = glob:match("^(!?)(.*)$")
    if name ~= "" then -- a lone ! is a glob half typed
      table.insert(negated == "!" and scope.exclude or scope.include, name)
    end
  end
  for name, wanted in pairs(search.types) do
    table.insert(wanted and scope.include or scope.exclude, file_types.glob(name))
  end
  return scope
end

---Returns a request for a search, which still lacks its callbacks.
---@param search findls.Search
---@param method string
---@param params table added to the search's query, scope and order
---@param reference_buffer integer the buffer whose project is searched
---@return findls.Request
function M.request(search, method, params, reference_buffer)
  local root = project.root(reference_buffer)
  return {
    root = search.folders[1] and project.root_of_folder(search.folders[1], root) or root,
    buffer = search.buffer,
    method = method,
    params = vim.tbl_extend("keep", params, {
      query = M.query(search),
      scope = M.scope(search),
      order = search.order,
      near = search.order == "relevance" and project.is_ordinary(reference_buffer) and project.uri(reference_buffer) or nil,
    }),
  }
end

---Returns the notices about the flags, and then the server's.
---@param search findls.Search
---@param notices findls.Notice[]
---@return findls.Notice[]
function M.notices(search, notices)
  return vim.list_extend(vim.list_slice(search.notices), notices)
end

return M
