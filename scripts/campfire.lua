-- A fire that swells and sinks, with sparks; each key press feeds it

local size = param { "size", 0.8, min = 0.2, max = 2, help = "How high the flames reach" }

local draught = keyframes {
  { 0, 1 }, { 3, 1.2 }, { 5, 0.85 }, { 9, 1.1 }, { 11, 0.75 }, { 14, 1 },
  ease = "sine", loop = true,
}

return show {
  effect { "gradient", palette = { "black", "#400800" }, angle = 90 },
  -- Snow that falls upwards.
  effect { "snow", palette = { "#ff3000", "#ffb020" }, density = 0.08, speed = -2.5, wind = -0.3 },
  effect { "fire", height = size * draught, speed = 0.85 },
  effect { "glow", palette = "fire", radius = 0.2, speed = 1.4, blend = "screen" },
}
