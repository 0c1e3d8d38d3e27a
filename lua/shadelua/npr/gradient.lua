-- npr.gradient: fades between two pictures of one scene, in waves that run through the world.
local common = require "shadelua.post.common"
local host = require "shadelua.host"
local options = require "shadelua.options"
local pass = require "shadelua.pass"

---@class sl.GradientOptions
---@field direction? sl.vec3|number[]
---@field wavelength? number in metres
---@field phase? number in wavelengths

local read_options = options.reader("npr.gradient", {
  direction = options.vector({ 1, 0, 0 }, 3),
  wavelength = options.number(4, 1e-6),
  phase = options.number(0),
})

local PICTURE = options.checked(options.of_type(nil, "texture"), function(image)
  return (image.type ~= "2d" or image.format:find "i$") and "it must be a 2d texture of colours"
end)

---@param a sl.Texture
---@param b sl.Texture
---@param g sl.GBuffer
---@param given? sl.GradientOptions
---@return sl.Texture
local function gradient(a, b, g, given)
  options.check(PICTURE, a, "the first argument of npr.gradient")
  options.check(PICTURE, b, "the second argument of npr.gradient")
  host.expect(g, "G-buffer", "the third argument of npr.gradient")
  local settings = read_options(given)
  local uniforms = {
    a = a:with(common.LINEAR),
    b = b:with(common.LINEAR),
    depths = g.depth:with(common.NEAREST),
    camera = g.camera.uniform,
    direction = settings.direction,
    wavelength = settings.wavelength,
    phase = settings.phase % 1,
  }
  local job = { fragment = "shadelua/npr/gradient.frag", uniforms = uniforms, size = g }
  job.format = common.format(a)
  return (pass(job))
end

return gradient
