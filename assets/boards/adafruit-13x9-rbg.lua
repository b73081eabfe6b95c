-- Adafruit's 13x9 RGB matrix, in the RBG colour order that some batches have

local matrix = require "adafruit-13x9"

for _, led in ipairs(matrix.leds) do
  led.r, led.g, led.b = led.b, led.r, led.g
end
matrix.title = "Adafruit 13x9 (RBG)"

return matrix
