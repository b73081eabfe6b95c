-- Green code that streams down the screen, in two depths

return show {
  effect { "rain", color = "#005820", speed = 0.45, density = 0.7, length = 0.9 },
  effect { "rain", palette = "phosphor", speed = 0.8, density = 0.45, length = 0.8 },
  -- Each cell keeps changing its brightness, as if its character changed.
  effect { "mosaic", palette = { "#b0b0b0", "white" }, speed = 8, blend = "multiply" },
  effect { "glow", shape = "beams", color = "#c0ffd0" },
}
