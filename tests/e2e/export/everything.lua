-- Every kind of thing that can be exported.
local speed = param { "speed", 1, min = 0, max = 2 }
local tint = param { "tint", "#ff8020" }
local label = live { "label", "Hi" }
local glow = gradient { "#100838", "#c02878", "#ffa830", mix = "oklab" }
local swell = keyframes {
  { 0, 0.1 }, { 1.5, 0.9, "bounce" }, { 3, 0.4, "step" }, loop = "ping_pong",
}

return show {
  playlist {
    duration = 6, transition = "dissolve",
    scene { "one",
      effect { "plasma", palette = glow, speed = speed * 2 + 0.1 },
      shader { function(x, y, t) return glow(x * swell + sin(y * 5 + t * speed)) end,
               opacity = 0.5 },
    },
    scene { "two",
      image { "heart.gif" },
      group { effect { "rainbow", shape = "radial" }, mask = text { label, font = 5 } },
    },
    scene { "three",
      fade { from = "navy", to = tint, duration = 3 },
      solid { keyframes { { 0, "red" }, { 2, { 0.1, 0.7, 0.3 } }, loop = true },
              blend = "soft_light" },
    },
  },
  pattern { "red", { "blue", pulses = 2 }, rise = 0.3, pause = 1, zone = { x = 0, width = 0.1 } },
  breathe { color = tint, times = 4, zone = { y = 1, height = 0 }, opacity = swell },
  effect { "ripple", blend = "add" },
}
