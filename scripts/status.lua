-- For a status light: one pattern for each state, which an IS31FL3195 runs by itself

local state = param { "state", "ready", choices = { "ready", "busy", "warning", "fault" } }

return show {
  scenes {
    scene = state, transition = "cut",
    scene {
      name = "ready",
      breathe { "#20ff60", rise = 1.6, hold = 0.38, fall = 2.1, off = 0.77 },
    },
    scene {
      name = "busy",
      pattern { "#0060ff", "#00d0ff", "#8040ff", rise = 0.38, hold = 0.13, fall = 0.38, off = 0 },
    },
    scene {
      name = "warning",
      pattern {
        { "#ffa000", pulses = 2 }, rise = 0.13, hold = 0.13, fall = 0.13, off = 0.13, pause = 1.6,
      },
    },
    -- SOS, as a chain of three phrases.
    scene {
      name = "fault",
      pattern {
        { "red", pulses = 3 }, rise = 0.03, hold = 0.13, fall = 0.03, off = 0.13, pause = 0.3,
        next = {
          { "red", pulses = 3 }, hold = 0.51, pause = 0.3,
          next = { { "red", pulses = 3 }, hold = 0.13, pause = 1.6 },
        },
      },
    },
  },
}
