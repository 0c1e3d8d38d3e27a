-- What the effects share: how they take an image, and how they run a shader over it.
local host = require "shadelua.host"
local pass = require "shadelua.pass"

local common = {}

local CLAMPED = { filter = "linear", wrap = "clamp", mipmaps = false, anisotropy = 1 }

---Raises an error unless `image` is a texture that a `sampler2D` can read.
---@param image any
---@param name string of the effect
function common.check(image, name)
  host.expect(image, "texture", ("the image given to post.%s"):format(name))
  if image.type ~= "2d" or image.format:find "i$" then
    local message = "post.%s takes a 2d texture of colours, not a %s texture of format %s"
    host.fail(message, name, image.type, image.format)
  end
end

---The image as the built-in effects read it, whatever filter and wrap it was made with.
---@param image sl.Texture
---@param name string of the effect
---@return sl.Texture
function common.input(image, name)
  common.check(image, name)
  return image:with(CLAMPED)
end

---A format with room for light above 1, and as precise as the image's own.
---@param image sl.Texture
---@return string
function common.format(image)
  local fits_half = image.format:find "8$" or image.format:find "1[06]f$"
  return fits_half and "rgba16f" or "rgba32f"
end

---Runs shaders/post/NAME.frag over `uniforms.image`.
---@param name string
---@param uniforms table<string, any>
---@param defines? table<string, any>
---@return sl.Texture result
---@return sl.Framebuffer target
function common.run(name, uniforms, defines)
  return pass {
    fragment = "shadelua/post/" .. name .. ".frag",
    defines = defines,
    uniforms = uniforms,
    size = uniforms.image,
    format = common.format(uniforms.image),
  }
end

return common
