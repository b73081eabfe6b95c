-- Coloured glass that tumbles between mirrors

local mirrors = param { "mirrors", 4, min = 2, max = 8, help = "How often the pattern repeats" }

local glass = gradient {
  "#100040", "#2020e0", "#00d0ff", "#002030", "#ff1070", "#ffc020", "#300020", "#9020ff", "#100040",
}

local function tumble(x, y, t)
  local dx, dy = (x - 0.5) * board.aspect, y - 0.5
  local radius = length(dx, dy) / sqrt(max(board.aspect, 1 / board.aspect))

  -- Fold the circle into one wedge, and look at drifting noise through it.
  local wedge = abs(fract(atan2(dy, dx) / tau * floor(mirrors)) - 0.5) * tau / floor(mirrors)
  local pattern = noise(2.6 * radius * cos(wedge) - t * 0.35, 2.6 * radius * sin(wedge), t * 0.2)
  return glass(fract(0.8 * pattern + t / 25))
end

return show { shader { tumble } }
