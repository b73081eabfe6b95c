-- Turns the drawings in assets/fonts into the C data that the library is built with.
-- Usage, from the top of the tree: lua5.4 tools/font.lua ROWS > effects/font_ROWS.c

local height = math.tointeger(tonumber(arg[1] or "")) or error("usage: font.lua ROWS", 0)
local path = ("assets/fonts/%d-rows.txt"):format(height)

local function words_of(line)
  local words = {}
  for word in line:gmatch("[^ \t\r]+") do
    words[#words + 1] = word
  end
  return words
end

local function code_of(word)
  return tonumber(word:match("^U%+(%x+)$") or "", 16) or utf8.codepoint(word)
end

-- Each glyph is { code =, columns = }, and the lowest bit of a column is its top pixel.
local function read_glyphs()
  local glyphs, block, row, number = {}, {}, height, 0
  local function check(holds, fault)
    if not holds then
      error(("%s:%d: %s"):format(path, number, fault), 0)
    end
  end
  for line in io.lines(path) do
    number = number + 1
    local words = line:find("^%-%- ") and {} or words_of(line)
    if #words == 0 then
      check(row == height, "the block above lacks a row")
    elseif row == height then
      block, row = {}, 0
      for i, word in ipairs(words) do
        block[i] = { code = code_of(word), columns = {} }
        glyphs[#glyphs + 1] = block[i]
      end
    else
      check(#words == #block, "a row needs one piece for each character")
      for i, word in ipairs(words) do
        local columns = block[i].columns
        check(word:find("^[.#]+$"), "draw with . and #")
        check(row == 0 or #word == #columns, "a glyph's rows must be equally wide")
        for x = 1, #word do
          columns[x] = (columns[x] or 0) | (word:sub(x, x) == "#" and 1 << row or 0)
        end
      end
      row = row + 1
    end
  end
  table.sort(glyphs, function(a, b) return a.code < b.code end)
  return glyphs
end

local function print_list(items, per_line)
  for first = 1, #items, per_line do
    print("    " .. table.concat(items, ", ", first, math.min(first + per_line - 1, #items)) .. ",")
  end
end

local entries, columns = {}, {}
for _, glyph in ipairs(read_glyphs()) do
  entries[#entries + 1] = ("{0x%04x, %3d}"):format(glyph.code, #columns)
  for _, column in ipairs(glyph.columns) do
    columns[#columns + 1] = ("0x%02x"):format(column)
  end
end
entries[#entries + 1] = ("{0, %d}"):format(#columns)

print(("/* Written by tools/font.lua. Edit %s instead. */"):format(path))
print('#include "glim/text.h"\n\n/* clang-format off */\nstatic const glim_glyph glyphs[] = {')
print_list(entries, 6)
print("};\n\nstatic const uint8_t columns[] = {")
print_list(columns, 16)
print("};\n/* clang-format on */\n")
print(("const glim_font glim_font_%d = {glyphs, %d, columns, .height = %d, .spacing = 1};")
  :format(height, #entries - 1, height))
