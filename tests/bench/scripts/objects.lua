-- So many cubes that differ in transform and colour: "still", "moving", or "behind" the camera.
local sl = require "shadelua"

local count, how = tonumber((...)), select(2, ...)
local side = math.ceil(math.sqrt(count))

local objects = {}
for i = 1, count do
  objects[i] = {
    mesh = "cube",
    position = { 20 * (i % side / side - 0.5), 0, 12 * (i // side / side - 0.5) },
    rotation = { 0, i, 0 },
    scale = 4 / side,
    material = { color = { math.random(), math.random(), math.random() } },
  }
end
local scene = sl.scene {
  camera = { position = { 0, 14, 12 }, target = { 0, how == "behind" and 40 or 0, 0 } },
  lights = { { type = "directional", direction = { -1, -2, -1 }, intensity = 3 } },
  objects = objects,
}

return function(frame)
  for i = 1, how == "moving" and count or 0 do
    objects[i].position[2] = 0.2 * math.sin(i + frame.time)
  end
  return sl.post.tonemap(sl.deferred.light(sl.deferred.gbuffer(scene), scene))
end
