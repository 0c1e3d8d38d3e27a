-- Clears the screen for as many frames as its argument says, and prints its peak memory in KiB.
local sl = require "shadelua"

local frames = tonumber((...))

return function(frame)
  if frame.index + 1 == frames then
    print(io.open("/proc/self/status"):read("a"):match "VmHWM:%s*(%d+)")
    sl.quit()
  end
  sl.gfx.clear { color = { 0.2, 0.3, 0.4 } }
end
