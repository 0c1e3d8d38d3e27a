-- The cost of a draw, with rasterising off.
local measure = require "bench.measure"
local support = require "support"

return function(row)
  local quiet = "GALLIUM_NOOP=1 "
  local time = measure.in_turn(11, {
    reused = quiet .. measure.script("draws", "reused"),
    fresh = quiet .. measure.script("draws", "fresh"),
    lists = quiet .. measure.script("draws", "lists"),
    c = quiet .. measure.peers .. "bench_draws",
    love = quiet .. "love " .. measure.folder .. "peers/love_draws",
    love_lists = quiet .. "love " .. measure.folder .. "peers/love_draws lists",
  })
  local garbage = quiet .. "%s %sscripts/draws.lua --headless --size 8x8 -- garbage"
  local bytes = measure.numbers(garbage:format(support.executable, measure.folder))[1]
  local function draws(work, ours, love, more)
    local figure = "%.2f µs a draw: %.2fx C's time (%.2f µs), %.2fx LÖVE's rate (%.2f µs)%s"
    local us, c = ours[1] * 100, time.c[1] * 100 -- for one of 10,000
    row(work, figure, us, us / c, c, love[1] / ours[1], love[1] * 100, more or "")
  end
  local work = "10,000 draws with a `mat4` and a `vec4`, one table reused"
  draws(work, time.reused, time.love, ("; %g bytes of garbage"):format(bytes))
  draws("the same, with fresh tables", time.fresh, time.love)
  draws("the same, reused, with plain lists in both", time.lists, time.love_lists)
end
