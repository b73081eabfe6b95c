-- Two bats keep a rally going for ever

local pace = param { "pace", 1, min = 0.2, max = 4, help = "How fast the ball flies" }

-- Places run from 0 to 1, and are scaled to the canvas when they are drawn.
local ball = { x = 0.3, y = 0.4, dx = 0.7, dy = 0.55 }
local bats = {
  { x = 0, y = 0.5, flash = 0, color = "#ff2070" },
  { x = 1, y = 0.5, flash = 0, color = "#00c0ff" },
}
local hitter = bats[1]

local function play(dt)
  ball.x, ball.y = ball.x + ball.dx * dt, ball.y + ball.dy * dt
  if ball.y < 0 or ball.y > 1 then
    ball.y, ball.dy = clamp(ball.y, 0, 1), -ball.dy
  end
  if ball.x < 0 or ball.x > 1 then
    hitter = bats[ball.x < 0 and 1 or 2]
    hitter.flash = 1
    ball.x, ball.dx, ball.dy = hitter.x, -ball.dx, sign(ball.dy) * (0.3 + 0.7 * math.random())
  end
  for _, bat in ipairs(bats) do
    local eager = bat ~= hitter and 1 - abs(ball.x - bat.x) or 0
    bat.y = mix(bat.y, eager > 0 and ball.y or 0.5, min((1 + 16 * eager ^ 2) * dt, 1))
    bat.flash = max(bat.flash - 4 * dt, 0)
  end
end

local function trail(canvas, _, dt)
  play(dt * pace)
  local unit = max(min(canvas.width, canvas.height) / 16, 1)
  local x, y = mix(unit, canvas.width - 1 - unit, ball.x), ball.y * (canvas.height - 1)
  canvas:fade(0.06)
  canvas:fill_circle(x, y, 0.85 * unit, hitter.color)
  canvas:fill_circle(x, y, 0.65 * unit, "white")
end

local function players(canvas)
  local reach = canvas.height / 9
  canvas:clear()
  canvas.line_width = max(min(canvas.width, canvas.height) / 16, 1)
  for _, bat in ipairs(bats) do
    local x = bat.x * (canvas.width - 1)
    local y = clamp(bat.y * (canvas.height - 1), reach, canvas.height - 1 - reach)
    canvas:line(x, y - reach, x, y + reach, bat.color)
    canvas:line(x, y - reach, x, y + reach, "white", bat.flash)
  end
end

return show {
  effect { "gradient", palette = { "#200818", "#080818", "#041828" } },
  draw { trail },
  draw { players },
}
