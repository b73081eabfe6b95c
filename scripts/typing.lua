-- For keyboards: calm colour, ripples and warmth from typing, and a Caps Lock light

local ripples = param { "ripples", "#60f0ff", help = "The colour of the rings" }
local backlight = param { "backlight", 0.55, min = 0, max = 1, help = "The resting brightness" }
local caps_lock = live { "caps_lock" }

local base = gradient { "#0040ff", "#7010e0", "#ff1080", mix = "oklab" }

return show {
  -- A still background, so the bus is silent between key presses.
  group {
    opacity = backlight,
    effect { "gradient", palette = base, angle = 15 },
    board.has "modifiers" and solid { "#0090c0", zone = "modifiers" },
  },
  effect { "heatmap", palette = { "#c02080", "#ff6020", "#ffe060" }, radius = 0.1, heat = 0.15 },
  effect { "ripple", color = ripples, radius = 0.45, speed = 1.4, blend = "screen" },
  effect { "glow", color = "white", speed = 2 },
  board.has "caps_lock" and solid { "white", zone = "caps_lock", opacity = caps_lock },
  board.has "logo" and
    breathe { zone = "logo", color = "blue", rise = 1.68, hold = 0.42, fall = 1.68, off = 0.84 },
}
