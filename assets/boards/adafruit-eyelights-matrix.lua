-- The 18x5 matrix of Adafruit's EyeLights glasses without the rings, for text and pictures

local glasses = require "adafruit-eyelights"

local leds = {}
for _, led in ipairs(glasses.leds) do
  if led.tags[1] == "matrix" then
    led.name, led.tags = nil, "matrix"
    leds[#leds + 1] = led
  end
end

return { title = "Adafruit EyeLights (matrix)", chips = glasses.chips, leds = leds }
