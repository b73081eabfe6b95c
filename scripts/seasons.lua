-- Blossom, sunshine, falling leaves and snow, in turn

local function sky(...)
  return effect { "gradient", palette = gradient { mix = "oklab", ... }, angle = 90 }
end

local function ground(palette)
  return board.rows >= 5 and
    effect { "noise", palette = palette, scale = 3, speed = 0.2, zone = { y = 0.88 } }
end

return show {
  playlist {
    duration = 12,
    transition = "dissolve",
    transition_time = 2.5,

    scene { "spring",
      sky("#0c4080", "#207868"),
      effect { "snow", palette = { "#ff60a8", "#ffd0e0" }, wind = 1.2, speed = 0.8 },
      ground { "#108020", "#50d020", "#e0f040" },
    },
    scene { "summer",
      sky("#0050e0", "#20a0e0"),
      effect { "wave", shape = "pinwheel", scale = 9, center_x = 0.05, center_y = 0,
        color = "#70e8ff", speed = 0.7, opacity = 0.7 },
      group {
        solid { "#ffd010" },
        mask = effect { "gradient", shape = "radial", center_x = 0.05, center_y = 0,
          palette = { { 0.35, "white" }, { 0.7, "black" } } },
      },
      ground { "#d08010", "#ffd040" },
    },
    scene { "autumn",
      sky("#180c28", "#502010"),
      effect { "snow", palette = { "#f02000", "#ff8000", "#ffd000" }, wind = -0.8, speed = 1.2 },
      ground "autumn",
    },
    scene { "winter",
      sky("#040828", "#142c68"),
      effect { "snow", density = 0.35, speed = 0.8 },
      ground { "#80a8f0", "white" },
    },
  },
}
