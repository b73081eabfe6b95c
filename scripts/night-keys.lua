-- For keyboards: three breaths that the chips run by themselves, and keys that glow when pressed

-- An IS31FL3733 has three timers, and breathes in red, green, blue and their mixes at one height.
local function breath(zone, color, start)
  return board.has(zone) and
    breathe { color, zone = zone, start = start, rise = 1.68, hold = 0.42, fall = 1.68, off = 0.84 }
end

return show {
  solid { "#281850" },
  -- Without a logo, the whole board breathes.
  breathe {
    "blue", zone = board.has "logo" and "logo" or nil, rise = 3.36, hold = 0.84, fall = 3.36,
  },
  breath("wasd", "cyan", "rise"),
  breath("arrows", "cyan", "rise"), -- Equal timings share a timer.
  breath("function_keys", "magenta", "fall"),
  -- A pressed key goes to software while it glows, and the rest breathe on.
  effect { "glow", color = "white", speed = 1.5 },
}
