-- Rain under rolling clouds, with lightning; a key press calls a strike

local flash = live { "flash", 0, min = 0, max = 1 }
local strike_x = live { "strike_x", 0.5, min = 0, max = 1 }

local function clouds(x, y, t)
  local billow = noise(x * board.aspect * 2.5 + t * 0.4, y * 3, t * 0.2)
  local level = 0.16 + 0.22 * billow + 0.65 * flash * billow
  return 0.8 * level, 0.85 * level, 1.25 * level, 1 - smoothstep(0, 0.25, y - 0.3 * billow)
end

-- The place of the strike also chooses the shape of its bolt.
local function bolt(x, y)
  local path = strike_x + (noise(y * 4.5, strike_x * 97) - 0.5) * 0.55 / board.aspect
  local columns_off = abs(x - path) * board.columns
  return 0.92, 0.92, 1, flash * max(1.3 - columns_off / max(board.columns / 40, 1), 0.2)
end

local function strike(x)
  set(strike_x, x)
  for _ = 1, math.random(2, 3) do
    set(flash, 1)
    fade_to(flash, 0.35, 0.07 + 0.1 * math.random())
  end
  fade_to(flash, 0, 0.7, "out")
end

sequence(function()
  wait(1.5)
  while true do
    strike(0.15 + 0.7 * math.random())
    wait(2 + 6 * math.random())
  end
end)

on_key(function(key) strike(key.x) end)

return show {
  solid { "#040818" },
  effect { "rain", color = "#3070e0", speed = 1.6, density = 0.55, length = 0.4 },
  shader { clouds },
  shader { bolt, opacity = flash * 4 },
}
