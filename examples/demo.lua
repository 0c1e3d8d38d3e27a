-- Drag to orbit and scroll to zoom; Tab shows the sliders. Change anything here, and save.
local sl = require "shadelua"
local deferred, post = sl.deferred, sl.post

local scene = sl.scene {
  camera = { position = { 0, 2.4, 8.2 }, target = { 0, 1.15, 0 }, fov = 36 },
  environment = { sky = { sun = { -3, 1, -4 } } },
  lights = {
    {
      type = "directional",
      direction = { 2, -1.6, -1 },
      color = "#ffe0b8",
      intensity = 3,
      shadow = true,
    },
    { type = "point", position = { 1, 2, 1 }, color = "#ff9a3c", intensity = 4 },
  },
  objects = {
    {
      mesh = "cylinder",
      position = { 0, -0.15, 0 },
      scale = { 4, 0.15, 4 },
      material = { color = "#b9b4ac", roughness = 0.6 },
    },
    {
      mesh = "knot",
      position = { 0, 1.5, 0 },
      scale = 1.3,
      material = { color = "#ffc766", metallic = 1, roughness = 0.22 },
    },
    {
      mesh = "sphere",
      position = { -2.2, 0.7, 0.9 },
      scale = 0.7,
      material = { color = "#c0392b", roughness = 0.3 },
    },
    {
      mesh = "rounded_cube",
      position = { 2.3, 0.6, 0.6 },
      rotation = { 0, 30, 0 },
      scale = 0.6,
      material = { color = "#1f7a8c", roughness = 0.4 },
    },
  },
}

return function(frame)
  local brdf = sl.brdf { distribution = sl.tweak("D", "ggx", { "ggx", "beckmann" }) }
  local g = deferred.gbuffer(scene)
  local image = deferred.light(g, scene, { brdf = brdf })
  return post.tonemap(image)
end
