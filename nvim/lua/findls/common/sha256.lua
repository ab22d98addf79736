-- SHA-256 of any bytes. In an old Neovim, sha256() takes no NUL, which UTF-16 is full of.
local bit = require("bit")
local band, bnot, bxor, ror, rshift, tobit = bit.band, bit.bnot, bit.bxor, bit.ror, bit.rshift, bit.tobit

-- As FIPS 180-4 defines them: the first 32 bits of the fractions of the primes' square and cube roots.
local initial, constants = {}, {}
for number = 2, 311 do
  local divisor = 2
  while number % divisor ~= 0 do
    divisor = divisor + 1
  end
  if divisor == number then
    table.insert(initial, tobit(math.floor(number ^ (1 / 2) % 1 * 2 ^ 32)))
    table.insert(constants, tobit(math.floor(number ^ (1 / 3) % 1 * 2 ^ 32)))
  end
end

---@param hash integer[] changed in place
---@param words integer[] a block's 16 words, with room for 64
local function compress(hash, words)
  for i = 17, 64 do
    local x, y = words[i - 15], words[i - 2]
    words[i] = tobit(words[i - 16] + bxor(ror(x, 7), ror(x, 18), rshift(x, 3)) + words[i - 7] + bxor(ror(y, 17), ror(y, 19), rshift(y, 10)))
  end
  local a, b, c, d, e, f, g, h = unpack(hash)
  for i = 1, 64 do
    local first = h + bxor(ror(e, 6), ror(e, 11), ror(e, 25)) + bxor(band(e, f), band(bnot(e), g)) + constants[i] + words[i]
    local second = bxor(ror(a, 2), ror(a, 13), ror(a, 22)) + bxor(band(a, b), band(a, c), band(b, c))
    a, b, c, d, e, f, g, h = tobit(first + second), a, b, c, tobit(d + first), e, f, g
  end
  for i, word in ipairs({ a, b, c, d, e, f, g, h }) do
    hash[i] = tobit(hash[i] + word)
  end
end

---@param bytes string
---@return string hex
return function(bytes)
  if not bytes:find("\0", 1, true) then
    return vim.fn.sha256(bytes)
  end
  local length = ""
  for place = 7, 0, -1 do
    length = length .. string.char(math.floor(#bytes * 8 / 256 ^ place) % 256)
  end
  local padded = bytes .. "\128" .. ("\0"):rep((55 - #bytes) % 64) .. length
  local hash, words = vim.list_slice(initial, 1, 8), {}
  for start = 0, #padded - 1, 64 do
    for i = 1, 16 do
      local a, b, c, d = padded:byte(start + 4 * i - 3, start + 4 * i)
      words[i] = tobit(((a * 256 + b) * 256 + c) * 256 + d)
    end
    compress(hash, words)
  end
  return table.concat(vim.tbl_map(bit.tohex, hash))
end
