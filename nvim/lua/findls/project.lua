-- Which project, and which URI, a buffer has.
local config = require("findls.config")
local uv = require("findls.compat").uv

local M = {}

---@param buffer integer
---@return boolean
function M.is_ordinary(buffer)
  return vim.api.nvim_buf_is_loaded(buffer) and vim.bo[buffer].buftype == ""
end

---@param folder string
---@return string?
local function marked_above(folder)
  for _, marker in ipairs(config.options.root_markers) do
    if uv.fs_stat(folder .. "/" .. marker) then
      return folder
    end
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

---The project of the working directory, unless the buffer's file lies in another.
---@param buffer integer
---@return string
function M.root(buffer)
  local cwd = vim.fn.getcwd()
  local root, name = marked_above(cwd), M.is_ordinary(buffer) and vim.api.nvim_buf_get_name(buffer) or ""
  if name == "" or root and M.contains(root, buffer) then
    return root or cwd
  end
  return marked_above(vim.fn.fnamemodify(name, ":h")) or root or cwd
end

---Neovim gives all unnamed buffers one URI, so here each gets its own.
---@param buffer integer
---@return string
function M.uri(buffer)
  local is_file = vim.api.nvim_buf_is_valid(buffer) and vim.api.nvim_buf_get_name(buffer) ~= "" and vim.bo[buffer].buftype == ""
  return is_file and vim.uri_from_bufnr(buffer) or "buffer:" .. buffer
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
