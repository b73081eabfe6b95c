-- Adafruit's EyeLights glasses: an 18x5 matrix and two rings of 24, on an IS31FL3741
-- Tags: matrix, rings, left_ring and right_ring. The rings' LEDs are named left_0 to left_23 and
-- right_0 to right_23, clockwise from the top. Their positions are estimates.

-- The CS lines of red, green and blue.
local P0, P1, P2, P3, P4 = { 7, 6, 8 }, { 10, 9, 11 }, { 13, 12, 14 }, { 16, 15, 17 }, { 4, 3, 5 }
local Q0, Q1, Q2 = { 35, 36, 34 }, { 32, 33, 31 }, { 29, 30, 28 }
local Q3, Q4 = { 25, 26, 24 }, { 38, 23, 37 }
local E, F, G = { 2, 1, 39 }, { 22, 27, 21 }, { 19, 18, 20 }

local leds, by_red_pin = {}, {}

local function add(x, y, sw, cs, tags)
  local led = { x = x, y = y, r = { sw, cs[1] }, g = { sw, cs[2] }, b = { sw, cs[3] }, tags = tags }
  leds[#leds + 1] = led
  by_red_pin[100 * sw + cs[1]] = led
  return led
end

local left_sw = { 1, 8, 7, 2, 3, 4, 5, 6, 9 }
for y = 0, 4 do
  for x = 0, 17 do
    local corner = y == 0 and (x == 0 or x == 17)
    local nose = y == 4 and (x == 8 or x == 9)
    local beside_nose = y == 4 and (x == 7 or x == 10)
    if not (corner or nose) then
      local sw = beside_nose and 9 or left_sw[x + 1] or 18 - x
      local rows = x <= 8 and { P0, P1, P2, P3, P4 } or { Q0, Q1, Q2, Q3, Q4 }
      add(x, y, sw, rows[y + 1], { "matrix" })
    end
  end
end

-- Many LEDs of a ring are pixels of the matrix too.
local function add_ring(side, centre, sw, cs)
  for i = 0, 23 do
    local x, y = centre + 3.8 * math.sin(i * math.pi / 12), 3 - 4 * math.cos(i * math.pi / 12)
    if i == 4 or i == 20 then -- These would hide a pixel.
      x, y = centre + (i == 4 and 3 or -3), 0.5
    end
    local led = by_red_pin[100 * sw[i + 1] + cs[i + 1][1]] or add(x, y, sw[i + 1], cs[i + 1], {})
    led.name = side .. "_" .. i
    table.insert(led.tags, "rings")
    table.insert(led.tags, side .. "_ring")
  end
end

add_ring("left", 3.5,
  { 8, 7, 6, 5,  6,  6,  6,  9,  9, 6, 5, 4, 3, 2, 7, 8, 1, 1,  1,  1,  1,  8,  1,  9 },
  { E, E, E, P0, P4, P2, P3, P4, G, G, G, G, G, G, G, G, G, P4, P3, P2, P1, P0, P0, E })
add_ring("right", 13.5,
  { 2, 1, 1,  2,  1,  1,  1,  1,  1, 2, 3, 4, 5, 6, 7, 8, 9, 9,  8,  8,  8,  7,  4, 3 },
  { E, E, Q0, Q0, Q1, Q2, Q3, Q4, F, F, F, F, F, F, F, F, F, Q4, Q3, Q2, Q4, Q0, E, E })

return {
  title = "Adafruit EyeLights",
  -- With this resistor, keep `current` under 0.21 to stay within the chip's rated 38 mA.
  chips = { { type = "is31fl3741", address = 0x30, resistor = 2200, current = 0.08 } },
  leds = leds,
  columns = 18,
  rows = 9,
}
