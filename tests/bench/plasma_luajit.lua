-- The plasma with its whole frame loop in LuaJIT, which is how LuaJIT runs fastest.
-- usage: luajit plasma_luajit.lua grid:WxH FUNCTION; prints the best nanoseconds for a frame.
-- luacheck: std luajit, globals sin hsv, read globals os
local ffi = require "ffi"
local columns, rows = arg[1]:match "(%d+)x(%d+)"
columns, rows = tonumber(columns), tonumber(rows)
local count = columns * rows
local abs, floor, min, max = math.abs, math.floor, math.min, math.max

sin = math.sin

function hsv(h, s, v)
  local sixths, chroma = (h - floor(h)) * 6, v * s
  local grey = v - chroma
  return grey + chroma * min(max(abs(sixths - 3) - 1, 0), 1),
    grey + chroma * min(max(2 - abs(sixths - 2), 0), 1),
    grey + chroma * min(max(2 - abs(sixths - 4), 0), 1)
end

local plasma = assert(loadstring("return " .. arg[2]))()

local function plane() return ffi.new("float[?]", count) end
local x, y, r, g, b = plane(), plane(), plane(), plane(), plane()
for i = 0, count - 1 do
  x[i], y[i] = i % columns / (columns - 1), floor(i / columns) / (rows - 1)
end

local frames, frame, best = math.ceil(100000 / count), 0, math.huge
for _ = 1, 40 do
  local start = os.clock()
  for _ = 1, frames do
    frame = frame + 1
    local t = frame / 60
    for i = 0, count - 1 do
      r[i], g[i], b[i] = plasma(x[i], y[i], t)
    end
  end
  best = min(best, (os.clock() - start) / frames)
end
print(best * 1e9)
