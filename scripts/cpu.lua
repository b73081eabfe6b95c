-- A scrolling graph of the machine's load, or of any value that is set as "cpu"

local load = live { "cpu" }

local heat = gradient { "#00d0a0", "#40e020", "#ffd000", "#ff2000" }

-- The canvas keeps its picture, so each call moves it left and adds one column.
local function graph(canvas)
  local right, height = canvas.width - 1, canvas.height
  local filled = 1 + clamp(load, 0, 1) * (height - 1)
  canvas:scroll(-1, 0)
  for row = 0, ceil(filled) - 1 do
    local r, g, b = heat(height > 1 and row / (height - 1) or load)
    canvas:pixel(right, height - 1 - row, r, g, b, min(filled - row, 1))
  end
end

return show {
  effect { "gradient", palette = { "#200810", "#041828" }, angle = 90 },
  draw { graph, rate = 4 },
}
