-- An aurora over dark hills, with stars and now and then a meteor

local speed = param { "speed", 1, min = 0, max = 4, help = "How fast the curtain moves" }

local function hills(x, y)
  local ridge = 0.76 + 0.26 * noise(x * board.aspect * 2.2, 4)
  return 0.01, 0.02, 0.08, smoothstep(-0.05, 0.05, y - ridge)
end

-- The comet crosses every 1.2 seconds, and is seen for one crossing in twelve.
local meteor = keyframes {
  { 0, 0 }, { 4.2, 0 }, { 4.3, 1 }, { 5.3, 1 }, { 5.4, 0 }, { 14.4, 0 }, loop = true,
}

return show {
  effect { "gradient", palette = { "#040420", "#081848", "#183888" }, angle = 90 },
  effect { "twinkle", palette = { "#8098ff", "#fff0d0" }, density = 0.1, speed = 0.5, tail = 0.5 },
  effect { "aurora", speed = speed, blend = "screen" },
  effect { "comet", color = "white", angle = 25, count = 1, width = 0, speed = 2,
    opacity = meteor },
  board.rows >= 5 and shader { hills },
}
