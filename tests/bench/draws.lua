-- The cost of a draw, with rasterising off.
local measure = require "bench.measure"
local support = require "support"

return function(row)
  local quiet = "GALLIUM_NOOP=1 "
  local time = measure.in_turn(5, {
    reused = quiet .. measure.script("draws", "reused"),
    fresh = quiet .. measure.script("draws", "fresh"),
    c = quiet .. measure.peers .. "bench_draws",
    love = quiet .. "love " .. measure.folder .. "peers/love_draws",
  })
  local garbage = "%s %sscripts/draws.lua --headless --size 8x8 -- garbage"
  local bytes = measure.numbers(garbage:format(support.executable, measure.folder))[1]
  local c, love = time.c[1] * 100, time.love[1] * 100 -- microseconds for one of 10,000
  local function draws(work, seconds, more)
    local figure = "%.2f µs a draw: %.2fx C's time (%.2f µs), %.2fx LÖVE's rate (%.2f µs)%s"
    row(work, figure, seconds * 100, seconds * 100 / c, c, love / seconds / 100, love, more)
  end
  draws("10,000 draws, one table reused", time.reused[1], ("; %g bytes of garbage"):format(bytes))
  draws("the same, with fresh tables", time.fresh[1], "")
end
