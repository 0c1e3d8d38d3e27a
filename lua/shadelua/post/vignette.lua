-- Fades the image towards a colour, the more the farther from a centre.
local common = require "shadelua.post.common"
local options = require "shadelua.options"

return common.simple("vignette", {
  intensity = options.number(0.25, 0),
  center = options.vector(0.5, 2),
  axes = options.vector(1, 2, true),
  roundness = options.number(1, 0, 64),
  color = options.color(0),
  blend = options.number(1, 0, 1),
}, function(uniforms)
  return { ROUNDNESS_IS_ONE = uniforms.roundness == 1 }
end)
