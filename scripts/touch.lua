-- Ripples from the touch keys of an IS31FL3801, at a speed that its slider sets
local slider = param { "slider", 0.4, min = 0, max = 1 }

return show {
  solid { color = "#303030" },
  effect { "ripple", color = "white", speed = 0.25 + slider * 2, blend = "screen" },
}
