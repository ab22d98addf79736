-- Which project, and which URI, a buffer has.
local config = require("findls.common.config")
local uv = require("findls.common.compat").uv

local M = {}

---@param buffer integer
---@return boolean
function M.is_ordinary(buffer)
  return vim.api.nvim_buf_is_loaded(buffer) and vim.bo[buffer].buftype == ""
end

---A repository of dotfiles does not make the home folder a project.
---@param folder string
---@return boolean
function M.is_marked(folder)
  local home = vim.fn.fnamemodify(uv.os_homedir() or "/", ":p")
  if vim.startswith(home, vim.fn.fnamemodify(folder, ":p")) then
    return false
  end
  for _, marker in ipairs(config.options.root_markers) do
    if uv.fs_stat(folder .. "/" .. marker) then
      return true
    end
  end
  return false
end

---@param folder string
---@return string?
local function marked_above(folder)
  if M.is_marked(folder) then
    return folder
  end
  local parent = vim.fn.fnamemodify(folder, ":h")
  return parent ~= folder and marked_above(parent) or nil
end

---@param root string
---@param buffer integer
---@return boolean
function M.contains(root, buffer)
  local prefix = vim.fn.fnamemodify(root, ":p")
  return vim.api.nvim_buf_get_name(buffer):sub(1, #prefix) == prefix
end

---Returns the project of the working directory, unless the buffer's file lies in another.
---@param buffer integer
---@return string
function M.root(buffer)
  local cwd = vim.fn.getcwd()
  local root, name = marked_above(cwd), M.is_ordinary(buffer) and vim.api.nvim_buf_get_name(buffer) or ""
  if name == "" or name:find("^%a[%w+.-]+://") or root and M.contains(root, buffer) then
    return root or cwd
  end
  return marked_above(vim.fn.fnamemodify(name, ":h")) or root or cwd
end

---@param folder string absolute, with a final slash
---@param root string the project that the user is in
---@return string
function M.root_of_folder(folder, root)
  local is_inside = M.is_marked(root) and vim.startswith(folder, vim.fn.fnamemodify(root, ":p"))
  return not is_inside and marked_above(vim.fn.fnamemodify(folder, ":h")) or root
end

---Returns the buffer whose project a command is for. A list of results has no project, so the window before it decides.
---@return integer
function M.reference_buffer()
  local is_list = vim.bo.buftype == "quickfix" or vim.bo.filetype == "findlsresults"
  return is_list and vim.fn.winnr("#") > 0 and vim.fn.winbufnr(vim.fn.winnr("#")) or vim.api.nvim_get_current_buf()
end

---Neovim gives all unnamed buffers one URI, so here each gets its own.
---@param buffer integer
---@return string
function M.uri(buffer)
  local is_file = vim.api.nvim_buf_is_valid(buffer) and vim.api.nvim_buf_get_name(buffer) ~= "" and vim.bo[buffer].buftype == ""
  return is_file and vim.uri_from_bufnr(buffer) or "buffer:" .. buffer
end

---@param buffer integer
---@return boolean whether the buffer's name is that of a file, which need not exist
function M.has_file(buffer)
  return vim.startswith(M.uri(buffer), "file:")
end

---Returns the buffer of a URI, which is added to the list, unloaded, if there is none.
---@param uri string
---@return integer
function M.buffer(uri)
  return tonumber(uri:match("^buffer:(%d+)$")) or vim.fn.bufadd(vim.fn.fnamemodify(vim.uri_to_fname(uri), ":."))
end

---@param uri string
---@return string
function M.display(uri)
  local buffer = uri:match("^buffer:(%d+)$")
  return buffer and ("[No Name %s]"):format(buffer) or vim.fn.strtrans(vim.fn.fnamemodify(vim.uri_to_fname(uri), ":~:."))
end

return M
