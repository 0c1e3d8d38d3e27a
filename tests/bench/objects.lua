-- Many objects that share a mesh.
local measure = require "bench.measure"

return function(row)
  local frames = measure.in_turn(3, {
    still = measure.script("objects", 10000, "still"),
    behind = measure.script("objects", 10000, "behind"),
    moving = measure.script("objects", 10000, "moving"),
    more_still = measure.script("objects", 100000, "still"),
    more_moving = measure.script("objects", 100000, "moving"),
  })
  for _, how in ipairs { "still", "moving" } do
    local time, draws = table.unpack(frames[how])
    local figure = "%.0f ms, and %d draws in the frame; 100,000 take %.1fx as long"
    row("10,000 cubes, " .. how, figure, time * 1e3, draws, frames["more_" .. how][1] / time)
  end
  row(
    "10,000 cubes, out of view",
    "%.0f ms, and %d draws",
    frames.behind[1] * 1e3,
    frames.behind[2]
  )
end
