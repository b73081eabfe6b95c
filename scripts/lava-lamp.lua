-- Slow blobs of wax in a glowing liquid; --set wax=lime or violet changes the lamp

local wax = param { "wax", "orange", choices = { "orange", "lime", "violet" } }
local speed = param { "speed", 0.4, min = 0, max = 3, help = "How fast the wax drifts" }

local function lamp(name, liquid, blobs)
  return scene { name,
    effect { "gradient", palette = gradient { liquid[1], liquid[2], mix = "oklab" }, angle = 90 },
    effect { "metaballs", palette = blobs, count = 5, size = 0.95, speed = speed },
  }
end

return show {
  scenes {
    scene = wax,
    transition_time = 2,
    lamp("orange", { "#180440", "#600860" }, { "#a00030", "#e01010", "#ff7000", "#ffe040" }),
    lamp("lime", { "#040c50", "#004880" }, { "#007050", "#10c030", "#90ff10", "#f8ff90" }),
    lamp("violet", { "#041830", "#004848" }, { "#3000a0", "#8010f0", "#f030e0", "#ffc0f0" }),
  },
}
