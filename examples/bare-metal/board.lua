-- 100 RGB LEDs in 20 columns, on two IS31FL3733s. The last two are a logo.
local leds = {}
for n = 0, 99 do
  local slot = n % 50
  local sw, cs = slot // 16 * 3 + 1, slot % 16 + 1
  leds[n + 1] = {
    x = n % 20, y = n // 20, chip = n // 50 + 1,
    r = { sw, cs }, g = { sw + 1, cs }, b = { sw + 2, cs },
    tags = { n < 98 and "keys" or "logo" },
  }
end

return {
  chips = { { type = "is31fl3733", address = 0x50 }, { type = "is31fl3733", address = 0x53 } },
  leds = leds,
}
