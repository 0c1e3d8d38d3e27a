-- scripts/clear.lua in LÖVE.
local frames = 0

function love.draw()
  frames = frames + 1
  if frames == 2 then
    print(io.open("/proc/self/status"):read("*a"):match "VmHWM:%s*(%d+)")
    io.stdout:flush()
    love.event.quit()
  end
  love.graphics.clear(0.2, 0.3, 0.4)
end
