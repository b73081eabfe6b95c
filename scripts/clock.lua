-- The time of day in warm colours, over a bar that fills each minute

local bottom_row = { y = 1, height = 0 }
local has_spare_row = board.rows >= 7

return show {
  effect { "noise", palette = "twilight", speed = 0.3, opacity = 0.25 },
  group {
    effect { "rainbow", palette = { "#ff5030", "#ffd040", "#fff8d0" }, speed = 0.4, scale = 0.5 },
    mask = text { live { "clock" }, font = board.rows >= 9 and 7 or 5, speed = 6, y = has_spare_row and -1 or 0 },
  },
  has_spare_row and
    effect { "meter", level = (live { "seconds" } + 1) / 60, palette = "vapor", zone = bottom_row },
}
