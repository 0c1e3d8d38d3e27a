-- sl.post: effects that take an image and give a new one of the same size.
-- Each is the file of its name in this folder, with the shader of that name in shaders/post/.
local public = require "shadelua.public"

local EFFECTS = {
  "bloom",
  "blur",
  "effect",
  "fxaa",
  "motion_blur",
  "night_vision",
  "pixelate",
  "radial_blur",
  "tonemap",
  "vignette",
}

return public.lazy("sl.post", {}, EFFECTS, function(name)
  return require("shadelua.post." .. name)
end)
