-- A heart that beats, twice a stroke

local color = param { "color", "#ff1040" }

local beat = keyframes {
  { 0, 0.3 }, { 0.1, 1, "out" }, { 0.26, 0.35, "in_out" }, { 0.36, 0.8, "out" },
  { 0.9, 0, "sine" }, { 1.1, 0.3, "in" }, loop = true,
}

-- A circle whose sides are pulled up.
local function heart(x, y)
  local size = 0.36 + 0.1 * beat
  local across = abs(x - 0.5) * max(board.aspect, 1) / size
  local up = (0.57 - y) * max(1 / board.aspect, 1) / size
  local edge = length(0.82 * across, 1.12 * up - 0.72 * sqrt(across) + 0.08)
  local level = (1 - smoothstep(0.85, 1.15, edge)) * (0.75 + 0.25 * beat)
  return level, level, level
end

return show {
  effect { "wave", shape = "radial", color = color, speed = 3 / 1.1, scale = 0.7, opacity = 0.22 },
  group { solid { color }, mask = shader { heart } },
}
