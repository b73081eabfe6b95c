-- Lumissil's IS31FL3741 evaluation board: 9x13 RGB
-- Its resistor is not published, so the figures in mA assume the datasheet's typical one.

local leds = {}
for y = 0, 12 do
  for x = 0, 8 do
    local sw, cs = x + 1, 39 - 3 * y
    leds[#leds + 1] = { x = x, y = y, r = { sw, cs }, g = { sw, cs - 1 }, b = { sw, cs - 2 } }
  end
end

return {
  title = "IS31FL3741 evaluation board",
  chips = { { type = "is31fl3741", address = 0x30 } },
  leds = leds,
}
