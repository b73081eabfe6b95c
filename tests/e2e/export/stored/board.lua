-- The board of format-1.inc, an export that must stay as it is, and of its frames. They came from:
--   glim export ../everything.lua --board board.lua --seed 7 -o format-1.inc
--   echo 1 press 0.5 0.5 | glim render ../everything.lua --board board.lua --seed 7 \
--       --fps 5 --frames 200 --events - -o format-1.rgb
local leds = {}
for n = 0, 19 do
  local sw, cs = n // 10 * 3 + 1, n % 10 + 1
  leds[n + 1] = {
    x = n % 4, y = n // 4, chip = 1, r = { sw, cs }, g = { sw + 1, cs }, b = { sw + 2, cs },
  }
end
return { chips = { { type = "is31fl3733", address = 0x50 } }, leds = leds }
