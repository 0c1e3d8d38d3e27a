-- Makes and draws the cube maps of an environment.
local gfx = require "shadelua.gfx"

local cube = {}

local FACES = { "+x", "-x", "+y", "-y", "+z", "-z" }

---@param label string
---@param format string
---@param size integer
---@param mipmaps boolean|integer
---@return sl.Texture
function cube.new(label, format, size, mipmaps)
  return gfx.texture {
    type = "cube",
    width = size,
    format = format,
    mipmaps = mipmaps,
    label = label,
  }
end

---For a shader that reads at the centres of texels, where a filter would only take time.
---@param texture sl.Texture
---@return sl.Texture
function cube.unfiltered(texture)
  return texture:with { filter = "nearest" }
end

---Runs a shader over the six faces of one mip level.
---@param texture sl.Texture
---@param level integer
---@param name string of a file in shaders/environment/
---@param ... sl.Part
---@return sl.Texture texture
function cube.draw(texture, level, name, ...)
  for index, face in ipairs(FACES) do
    local target <close> = gfx.framebuffer { color = texture, face = face, level = level }
    gfx.pass {
      target = target,
      fragment = "shadelua/environment/" .. name,
      use = { ... },
      uniforms = { face = index - 1 },
    }
  end
  return texture
end

---About the mean of a cube's brightest channel. The last mip level holds the mean of each face.
---@param texture sl.Texture with all its mip levels
---@return number
function cube.mean(texture)
  local sum = 0
  for _, face in ipairs(FACES) do
    local r, g, b = texture:read(0, 0, { face = face, level = texture.levels - 1 })
    sum = sum + math.max(r, g, b)
  end
  return sum / 6
end

return cube
