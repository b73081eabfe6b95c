-- A 9x34 matrix in one colour on an IS31FL3741, wired as in the Framework Laptop 16's module
-- That module's own chip sits behind a USB microcontroller, and is not on the laptop's I2C bus.
-- Its firmware mirrors pictures, so the wiring's first column is taken to be on the right.

local function pin(column, y)
  if column < 8 then
    return { column + 1, y + 1 }
  elseif y < 10 then -- The ninth column borrows the spare CS lines of the others.
    return { 1 + y // 5, ({ 36, 37, 38, 39, 35 })[y % 5 + 1] }
  end
  return { 3 + (y - 10) // 4, ({ 36, 37, 38, 35 })[(y - 10) % 4 + 1] }
end

local leds = {}
for y = 0, 33 do
  for x = 0, 8 do
    leds[#leds + 1] = { x = x, y = y, w = pin(8 - x, y) }
  end
end

return {
  title = "9x34 matrix",
  chips = { { type = "is31fl3741", address = 0x30, rows = 8 } },
  leds = leds,
}
