-- From linear radiance to the sRGB numbers that a screen takes.
local common = require "shadelua.post.common"
local options = require "shadelua.options"

local read = options.reader("post.tonemap", {
  operator = options.choice("aces", { "aces", "reinhard", "exposure", "none" }),
  exposure = options.number(1, 0),
})

---@param image sl.Texture
---@param given? { operator?: "aces"|"reinhard"|"exposure"|"none", exposure?: number }
---@return sl.Texture
return function(image, given)
  local opts = read(given)
  local uniforms = { image = common.input(image, "tonemap"), exposure = opts.exposure }
  return (common.run("tonemap", uniforms, { CURVE = "curve_" .. opts.operator }))
end
