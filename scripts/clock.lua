-- The time of day; a keyboard shows hours on its F keys and minutes on its digits

local clock, seconds = live { "clock" }, live { "seconds" }

local has_spare_row = board.rows >= 7

local function in_figures()
  local font = board.rows >= 9 and 7 or 5
  return group {
    effect { "rainbow", palette = { "#ff5030", "#ffd040", "#fff8d0" }, speed = 0.4, scale = 0.5 },
    mask = text { clock, font = font, speed = 6, y = has_spare_row and -1 or 0 },
  }
end

-- Figures are hard to read on staggered keys. The tens are orange and the units cyan.
local function on_keys(canvas)
  local function light(name, color)
    local key = board.leds(name)[1]
    canvas:pixel(key.column, key.row, color)
  end
  local hours, tens, units = clock.value:match("^(%d+):(%d)(%d)")
  canvas:clear()
  if hours then
    light("f" .. (tonumber(hours) + 11) % 12 + 1, "gold")
    light(tens, "orangered")
    light(units, tens == units and "white" or "cyan")
  end
end

local is_keyboard = board.has "f12" and board.has "0"

return show {
  effect { "noise", palette = { "#040420", "#281060" }, speed = 0.3 },
  is_keyboard and draw { on_keys, rate = 0 } or in_figures(),
  (has_spare_row or is_keyboard) and
    effect { "meter", level = (seconds + 1) / 60, palette = "vapor", zone = { y = 1, height = 0 } },
}
