-- From linear radiance to the sRGB numbers that a screen takes.
local common = require "shadelua.post.common"
local options = require "shadelua.options"

local read = options.reader("post.tonemap", {
  operator = options.choice("aces", { "aces", "reinhard", "exposure", "none" }),
  exposure = options.number(1, 0),
})

---@param image sl.Texture
---@param given? sl.TonemapOptions
---@return sl.Texture
return function(image, given)
  image = common.check(image, "tonemap"):with(common.NEAREST)
  local opts = read(given)
  -- Near white, a half float is an eighth of an 8-bit step wide, which would shift some pixels.
  local job = { defines = { CURVE = "curve_" .. opts.operator }, format = "rgba32f" }
  return (common.run("tonemap", { image = image, exposure = opts.exposure }, job))
end
