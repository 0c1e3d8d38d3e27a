-- The time of a whole run that shows one frame in a window, and the peak memory of a longer one.
local core = require "shadelua.core"
local measure = require "bench.measure"

local function run(command)
  local began = core.clock()
  measure.numbers(command .. " 1")
  return core.clock() - began
end

return function(row)
  local ours = core.executable .. " " .. measure.folder .. "scripts/clear.lua --"
  local love = "love " .. measure.folder .. "peers/love_clear"
  local our_times, its_times = {}, {}
  for i = 1, 21 do
    our_times[i], its_times[i] = run(ours), run(love)
  end
  local time, peer = measure.median(our_times), measure.median(its_times)
  row(
    "start, one frame in a window, exit",
    "%.2f s: %.2fx LÖVE's (%.2f s)",
    time,
    time / peer,
    peer
  )
  local peaks = measure.in_turn(3, { ours = ours .. " 60", love = love .. " 60" })
  local memory, its = peaks.ours[1] / 1024, peaks.love[1] / 1024
  row(
    "peak memory over 60 such frames",
    "%.0f MiB: %.2fx LÖVE's (%.0f MiB)",
    memory,
    memory / its,
    its
  )
end
