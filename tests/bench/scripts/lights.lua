-- A floor under as many point lights as the argument says, each of which reaches 0.5% of it.
local sl = require "shadelua"

local count = tonumber((...))
local WIDTH, DEPTH, HEIGHT = 32, 18, 0.3 -- of the floor that is in view, and of the lights over it
local RANGE = math.sqrt(0.005 * WIDTH * DEPTH / math.pi + HEIGHT ^ 2)

local lights = {}
for i = 1, count do
  local position = sl.vec3((math.random() - 0.5) * WIDTH, HEIGHT, (math.random() - 0.5) * DEPTH)
  lights[i] = { type = "point", position = position, range = RANGE, intensity = 0.5 }
end
local scene = sl.scene {
  camera = { position = { 0, DEPTH / 2 / math.tan(math.rad(22.5)), 0 }, up = { 0, 0, -1 } },
  lights = lights,
  objects = { { mesh = "plane", scale = WIDTH } },
}

return function(frame)
  for _, light in ipairs(lights) do
    light.position.x = light.position.x + 0.01 * math.sin(frame.time)
  end
  return sl.post.tonemap(sl.deferred.light(sl.deferred.gbuffer(scene), scene))
end
