-- scripts/clear.lua in LÖVE.
local frames = 0

function love.draw()
  frames = frames + 1
  if frames == tonumber(arg[2]) then
    print(io.open("/proc/self/status"):read("*a"):match "VmHWM:%s*(%d+)")
    love.event.quit()
  end
  love.graphics.clear(0.2, 0.3, 0.4)
end
