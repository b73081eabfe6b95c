-- The sun sinks into a glittering sea, and rises again

local sun_y = keyframes { { 0, 0.28 }, { 24, 0.85 }, ease = "sine", loop = "ping_pong" }

local HORIZON = 0.62
local SUN_RADIUS = 0.24
local sky = gradient { "#100838", "#481880", "#c02878", "#ff5830", "#ffa830", mix = "oklab" }

local function view(x, y, t)
  local sea = step(HORIZON, y)
  local depth = max(y - HORIZON, 0)
  local swell = noise(x * board.aspect * 3 + t * 0.3, y * 14 - t * 0.9, t * 0.5)

  -- The sea shows the sky upside down, and ruffled.
  local across = (x - 0.5) * board.aspect + sea * (swell - 0.5) * 0.4
  local down = min(y, HORIZON) - depth * 0.9
  local from_sun = length(across, down - sun_y)

  local r, g, b = sky(0.25 + 0.75 * down + 0.55 * exp(-2.2 * from_sun) - 0.55 * (sun_y - 0.28))
  local sun = 1 - smoothstep(SUN_RADIUS - 0.06, SUN_RADIUS + 0.06, from_sun)
  r, g, b = mix(r, 1, sun), mix(g, 1.15 - 0.8 * sun_y, sun), mix(b, 0.55 - 0.7 * sun_y, sun)

  local glint = smoothstep(0.25, 0.75, swell) * (0.15 + exp(-9 * across * across))
  local water = sea * max(1 - glint, 0)
  return mix(r, 0.02, water), mix(g, 0.2 - 0.2 * depth, water), mix(b, 0.75 - 0.45 * sun_y, water)
end

return show { shader { view } }
