-- Many small lights against a few.
local measure = require "bench.measure"

return function(row)
  local time = measure.in_turn(
    5,
    { few = measure.script("lights", 10), many = measure.script("lights", 1000) }
  )
  local few, many = time.few[1] * 1e3, time.many[1] * 1e3
  local work = "1,000 moving point lights, each on 0.5% of the screen"
  row(work, "%.0f ms: %.1fx the frame with 10 (%.0f ms)", many, many / few, few)
end
