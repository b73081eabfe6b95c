-- A drifting wave of colour, a ripple from each key, and a logo that the chip makes breathe.
return show {
  shader {
    function(x, y, t)
      return hsv(x / 2 + t / 10, 1, 0.5 + 0.3 * sin(y * 6 + t))
    end,
  },
  effect { "ripple", color = "white" },
  breathe { zone = "logo", color = "blue", rise = 1.68, hold = 0.42, fall = 1.68, off = 0.84 },
}
