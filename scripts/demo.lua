-- A tour of effects, a shader, text and transitions; press keys for ripples

local speed = param { "speed", 1, min = 0.1, max = 4, help = "How fast the effects move" }
local greeting = param { "greeting", "GLIM", help = "The text in the second scene" }

-- Two arms that spiral out of the dark. It is plain Lua, which glim compiles.
local function vortex(x, y, t)
  local dx, dy = (x - 0.5) * board.aspect + 0.15 * sin(t * 0.9), y - 0.5 + 0.1 * cos(t * 1.3)
  local radius = length(dx, dy)
  local depth = 0.9 * log(radius + 0.12)
  local arms = 0.5 + 0.5 * sin(tau * (1.6 * depth - 0.9 * t) + 2 * atan2(dy, dx))
  return hsv(0.7 + 0.25 * depth - t / 12, 1 - 0.4 * arms ^ 6, smoothstep(0, 0.8, arms))
end

-- Without room for letters, bands of light stand in for them.
local function letters()
  if board.rows < 5 or board.columns < 5 then
    return effect { "wave", color = "white" }
  end
  local scale = clamp(min(board.rows // 10, board.columns // 26), 1, 16)
  return text { greeting, speed = 7, scale = scale, scroll = board.rows < 7 and "left" or "auto" }
end

return show {
  playlist {
    duration = 5,
    transition_time = 0.9,
    -- The kind of transition changes in the middle of scenes, and a round takes 38 seconds.
    transition = keyframes {
      { 0, "wipe" }, { 5, "dissolve" }, { 10, "crossfade" }, { 20, "wipe" }, { 25, "dissolve" },
      { 30, "crossfade" }, { 38, "crossfade" }, loop = true,
    },

    scene { "plasma", duration = 3, effect { "plasma", speed = speed } },
    scene { "title",
      effect { "noise", palette = { "#040420", "#201070" }, speed = speed },
      group {
        effect { "rainbow", palette = "tropical", angle = 30, scale = 0.8, speed = speed * 2 },
        mask = letters(),
      },
    },
    scene { "vortex", shader { vortex } },
    scene { "fire",
      effect { "snow", palette = { "orangered", "gold" }, density = 0.08, speed = speed * -3 },
      effect { "fire", speed = speed },
    },
    scene { "aurora",
      solid { "#040820" },
      effect { "twinkle", color = "#c0d0ff", density = 0.12, speed = speed },
      effect { "aurora", speed = speed * 2 },
    },
    scene { "flower", effect { "rainbow", shape = "flower", scale = 0.8, speed = speed * 2 } },
    scene { "fireworks",
      effect { "gradient", palette = { "#040418", "#201048" }, angle = 90 },
      effect { "fireworks", count = 3, speed = speed },
    },
    scene { "pond",
      effect { "noise", palette = "ocean", contrast = 0.4, opacity = 0.6, speed = speed },
      effect { "pond", color = "#c0ffff", speed = speed },
    },
  },
  effect { "ripple", color = "white", radius = 0.5, speed = 1.4, opacity = 0.8 },
}
