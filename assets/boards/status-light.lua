-- One RGB status light on an IS31FL3195, as in the GPS modules of Pixhawk flight controllers

return {
  title = "Status light",
  chips = { { type = "is31fl3195", address = 0x54, current = 0.5 } },
  leds = { { x = 0, y = 0, r = 1, g = 2, b = 3, name = "status", tags = { "logo" } } },
}
