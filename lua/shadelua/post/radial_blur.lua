-- Streaks that point away from a centre, as when zooming during an exposure.
local common = require "shadelua.post.common"
local options = require "shadelua.options"

return common.simple("radial_blur", {
  center = options.vector(0.5, 2),
  amount = options.number(0.1, -1, 1),
  samples = options.integer(16, 1, 256),
}, function(uniforms)
  uniforms.image = uniforms.image:with(common.LINEAR)
end)
