-- From the command to the first frame in a window, and the memory that takes.
local core = require "shadelua.core"
local measure = require "bench.measure"

local function launch(command, into)
  local began = core.clock()
  local pipe <close> = assert(io.popen("exec " .. command))
  table.insert(into.memory, assert(pipe:read "n", command) / 1024)
  table.insert(into.times, core.clock() - began)
end

return function(row)
  local ours, love = { times = {}, memory = {} }, { times = {}, memory = {} }
  for _ = 1, 11 do
    launch(core.executable .. " " .. measure.folder .. "scripts/clear.lua", ours)
    launch("love " .. measure.folder .. "peers/love_clear", love)
  end
  local time, peer = measure.median(ours.times), measure.median(love.times)
  row(
    "start to the first frame in a window",
    "%.2f s: %.2fx LÖVE's (%.2f s)",
    time,
    time / peer,
    peer
  )
  local memory, theirs = measure.median(ours.memory), measure.median(love.memory)
  row("peak memory then", "%.0f MiB: %.2fx LÖVE's (%.0f MiB)", memory, memory / theirs, theirs)
end
