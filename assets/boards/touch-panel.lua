-- A 16x8 panel in one colour on an IS31FL3801, with a column for each CS line
-- Its touch half has five keys, KEY0 to KEY4, and a slider on the other six.

local leds = {}
for y = 0, 7 do
  for x = 0, 15 do
    leds[#leds + 1] = { x = x, y = y, w = { y + 1, x + 1 } }
  end
end

return {
  title = "Touch panel",
  chips = { { type = "is31fl3801", address = 0x34, touch = { slider = "line" } } },
  leds = leds,
}
