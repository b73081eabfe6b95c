-- A board with settings of every kind.
return {
  gamma = "srgb", white = { 1, 0.8, 0.7 }, max_ma = 450,
  chips = {
    { type = "is31fl3733", sw_pull = 32000, interrupts = { "open", "short" }, sdb = 17,
      mux = { address = 0x70, channel = 3 } },
    { type = "is31fl3801", bus = 2,
      touch = { thresholds = 40, slider = "wheel", wake_keys = { 0, 3 } } },
    { type = "is31fl3195", bus = 2, pump = "1.5x", resistor = 24000, current = 0.5 },
  },
  leds = {
    { x = 0, y = 0, chip = 1, r = { 1, 1 }, g = { 2, 1 }, b = { 3, 1 }, trim = { 1, 0.9, 0.8 } },
    { x = 1.5, y = 0, chip = 2, w = { 1, 1 } },
    { x = 3, y = 1, chip = 3, r = 1, g = 2, b = 3 },
  },
}
