-- Fades the image towards a colour, the more the farther from a centre.
local common = require "shadelua.post.common"
local options = require "shadelua.options"

return common.simple("vignette", {
  intensity = options.number(0.25, 0),
  center = options.vector(0.5, 2),
  axes = options.vector(1, 2, true),
  roundness = options.checked(options.vector(1, 2, true), function(powers)
    return (math.min(powers:unpack()) < 0 or math.max(powers:unpack()) > 64)
      and "it must be from 0 to 64"
  end),
  color = options.color(0),
  blend = options.number(1, 0, 1),
}, function(uniforms)
  return { ROUNDNESS_IS_ONE = uniforms.roundness.x == 1 and uniforms.roundness.y == 1 }
end)
