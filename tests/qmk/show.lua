-- Each thing that the module passes to a show has an LED to itself: see show.c.
local function gauge(led, name)
  return solid { "lime", zone = led, opacity = live(name) }
end

return show {
  solid { "blue" },
  effect { "ripple", color = "red", zone = "led14" },
  gauge("led50", "caps_lock"),
  gauge("led51", "num_lock"),
  gauge("led52", "rgb_speed"),
  gauge("led53", "keymap_layer"),
  gauge("led54", "mail"),
  solid { "#808080", zone = "led55" },
  solid { "#ff8000", zone = "led56" },
  shader {
    function(_, _, t) return (t / 4) ^ (1 / 2.2), 0, 0 end,
    zone = "led57", opacity = live "scroll_lock",
  },
  breathe { zone = "led60", color = "white", rise = 0.84, hold = 0.42, fall = 0.84, off = 0.42 },
}
