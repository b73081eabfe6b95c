-- A tour of effects, a shader, text and transitions; press keys for ripples

local speed = param { "speed", 1, min = 0.1, max = 4, help = "How fast the effects move" }
local greeting = param { "greeting", "glim", help = "The text in the second scene" }

local SCENE_SECONDS = 5

-- Rings and spokes that rush out of the dark. It is plain Lua, which glim compiles.
local function tunnel(x, y, t)
  local dx, dy = (x - 0.5) * board.aspect + 0.15 * sin(t * 0.9), y - 0.5 + 0.1 * cos(t * 1.3)
  local radius = length(dx, dy)
  local depth = 0.9 * log(radius + 0.12)
  local rings = 0.5 + 0.5 * sin(tau * (1.6 * depth - 0.9 * t) + 2 * atan2(dy, dx))
  return hsv(0.7 + 0.25 * depth - t / 12, 1 - 0.4 * rings ^ 6, smoothstep(0, 0.8, rings))
end

local has_room_for_text = board.rows >= 5 and board.columns >= 5

return show {
  playlist {
    duration = SCENE_SECONDS,
    transition_time = 0.9,
    transition = keyframes {
      { 0, "wipe" }, { 1.5 * SCENE_SECONDS, "dissolve" }, { 2.5 * SCENE_SECONDS, "crossfade" },
      { 4 * SCENE_SECONDS, "crossfade" }, loop = true,
    },

    scene { "plasma", effect { "plasma", speed = speed } },
    scene { "title",
      effect { "noise", palette = "twilight", opacity = 0.3, speed = speed },
      group {
        effect { "rainbow", palette = "tropical", angle = 30, scale = 0.8, speed = speed * 2 },
        mask = has_room_for_text and text { greeting, scroll = "left", speed = 8 }
          or effect { "wave", color = "white" },
      },
    },
    scene { "tunnel", shader { tunnel } },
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
  effect { "ripple", color = "white" },
}
