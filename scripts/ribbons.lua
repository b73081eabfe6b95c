-- Three pens that dance, and leave glowing trails

local trail = param { "trail", 0.7, min = 0.1, max = 5, help = "Seconds in which a trail fades" }

local PENS = 3

local function place(canvas, pen, t)
  local x = 0.5 + 0.48 * sin(t * (1.3 + 0.37 * pen) + pen * 2)
  local y = 0.5 + 0.48 * sin(t * (2.3 - 0.41 * pen) + pen)
  return x * (canvas.width - 1), y * (canvas.height - 1)
end

local function dance(canvas, t, dt)
  canvas:fade(dt / trail)
  canvas:blur(0.015)
  canvas.line_width = max(min(canvas.width, canvas.height) / 14, 1.3)
  for pen = 1, PENS do
    local x1, y1 = place(canvas, pen, t - 3 * dt)
    local x2, y2 = place(canvas, pen, t)
    canvas:line(x1, y1, x2, y2, hsv(t / 12 + pen / PENS, 0.9, 1))
  end
end

return show { draw { dance } }
