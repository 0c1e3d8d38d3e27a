-- Smooths jagged edges. It judges contrast as the eye does, so it belongs after tone mapping.
local common = require "shadelua.post.common"
local options = require "shadelua.options"

return common.simple("fxaa", {
  threshold = options.number(0.125, 0, 1),
  subpixel = options.number(0.5, 0, 1),
}, function(uniforms)
  uniforms.filtered = uniforms.image:with(common.LINEAR)
end)
