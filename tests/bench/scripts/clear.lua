-- Clears the screen. Once the first frame has been shown, it prints its peak memory in KiB.
local sl = require "shadelua"

return function(frame)
  if frame.index == 1 then
    print(io.open("/proc/self/status"):read("a"):match "VmHWM:%s*(%d+)")
    io.stdout:flush()
    sl.quit()
  end
  sl.gfx.clear { color = { 0.2, 0.3, 0.4 } }
end
