-- Adafruit's 13x9 RGB matrix (product 5201), on an IS31FL3741
-- If red shows as blue or green, yours has the other colour order: use adafruit-13x9-rbg.

local sw_of_row = { 9, 6, 5, 4, 3, 2, 1, 8, 7 }

local leds = {}
for y = 0, 8 do
  for x = 0, 12 do
    local sw, cs = sw_of_row[y + 1], 3 * x
    local r, g, b = 3, 2, 1
    if x % 2 == 1 or x == 12 then
      r, g, b = 2, 1, 3
    end
    leds[#leds + 1] = { x = x, y = y, r = { sw, cs + r }, g = { sw, cs + g }, b = { sw, cs + b } }
  end
end

return {
  title = "Adafruit 13x9",
  -- With this resistor, full drive would be 174 mA for each line, and the chip is rated for 38.
  -- Keep `current` under 0.21. At 0.08 a white picture takes about half an ampere.
  chips = { { type = "is31fl3741", address = 0x30, resistor = 2200, current = 0.08 } },
  leds = leds,
}
