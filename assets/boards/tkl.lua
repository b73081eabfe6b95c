-- A tenkeyless ANSI keyboard with 87 named keys and a logo, on two IS31FL3733s
-- The wiring is an example, not that of any product. Tags: keys, alphas, letters, numbers,
-- modifiers, function_keys, navigation, arrows, wasd and logo.

-- The main block and the cluster to its right: "name:width", or "_width" for a gap.
local rows = {
  { y = 0, "esc _1 f1 f2 f3 f4 _0.5 f5 f6 f7 f8 _0.5 f9 f10 f11 f12",
    "print_screen scroll_lock pause" },
  { y = 1.25, "grave 1 2 3 4 5 6 7 8 9 0 minus equal backspace:2", "insert home page_up" },
  { y = 2.25, "tab:1.5 q w e r t y u i o p left_bracket right_bracket backslash:1.5",
    "delete end page_down" },
  { y = 3.25, "caps_lock:1.75 a s d f g h j k l semicolon quote enter:2.25", "" },
  { y = 4.25, "left_shift:2.25 z x c v b n m comma period slash right_shift:2.75", "_1 up" },
  { y = 5.25, "left_ctrl:1.25 left_meta:1.25 left_alt:1.25 space:6.25 right_alt:1.25 "
    .. "right_meta:1.25 menu:1.25 right_ctrl:1.25", "left down right" },
}

local function among(name, names)
  return (" " .. names .. " "):find(" " .. name .. " ", 1, true)
end

local function tags_of(name, width, in_cluster, row)
  local types = not in_cluster and row > 1 and (width == 1 or among(name, "space backslash"))
  local arrow = among(name, "up down left right")
  local tags = { "keys", types and "alphas" or "modifiers" }
  tags[#tags + 1] = name:find("^%a$") and "letters"
    or name:find("^%d$") and "numbers"
    or name:find("^f%d") and "function_keys"
    or arrow and "arrows"
    or in_cluster and row > 1 and "navigation"
    or nil
  tags[#tags + 1] = among(name, "w a s d") and "wasd" or nil
  return tags
end

local leds = {}

-- Three SW lines make a bank, with an LED on each of the 16 CS lines. Each chip uses three banks.
local function add(x, y, name, tags)
  local sw, cs = 3 * (#leds % 48 // 16), #leds % 16 + 1
  leds[#leds + 1] = {
    x = x, y = y, name = name, tags = tags, chip = #leds // 48 + 1,
    r = { sw + 1, cs }, g = { sw + 2, cs }, b = { sw + 3, cs },
  }
end

for number, row in ipairs(rows) do
  for block, left in ipairs { 0, 15.25 } do
    for word in row[block]:gmatch("%S+") do
      local name, width = word:match("^([^:]+):?(.*)$")
      local gap = name:match("^_(.+)")
      width = tonumber(gap or width) or 1
      if not gap then
        add(left + width / 2, row.y, name, tags_of(name, width, block == 2, number))
      end
      left = left + width
    end
  end
end

for i = 1, 3 do
  add(14.75 + i, 3.25, "logo_" .. i, { "logo" })
end

return {
  title = "Tenkeyless keyboard",
  max_ma = 450, -- A USB 2 port gives 500 mA, and the rest of the keyboard needs some.
  chips = {
    { type = "is31fl3733", address = 0x50, resistor = 20000, current = 0.5 },
    { type = "is31fl3733", address = 0x53, resistor = 20000, current = 0.5 },
  },
  leds = leds,
}
