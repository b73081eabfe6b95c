-- Lumissil's IS31FL3736 evaluation board: 8x12 in one colour
-- For an outside host, open J3 and J4 and pull SDB high.

local leds = {}
for y = 0, 11 do
  for x = 0, 7 do
    leds[#leds + 1] = { x = x, y = y, w = { 12 - y, x + 1 } }
  end
end

return {
  title = "IS31FL3736 evaluation board",
  chips = { { type = "is31fl3736", address = 0x50, resistor = 20000, current = 0.5 } },
  leds = leds,
}
