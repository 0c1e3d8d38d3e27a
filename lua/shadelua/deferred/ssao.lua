-- Screen-space ambient occlusion.
local merge = require "shadelua.merge"
local options = require "shadelua.options"
local pass = require "shadelua.pass"

local ssao = {}

---@class sl.SsaoOptions
---@field radius? number in metres
---@field strength? number
---@field samples? integer

ssao.OPTION = options.switch(options.record {
  radius = options.number(0.5, 1e-6),
  strength = options.number(1, 0),
  samples = options.integer(12, 1, 256),
})

---@param g sl.GBuffer
---@param settings sl.SsaoOptions
---@return sl.Texture share of the ambient light that arrives, in red
function ssao.draw(g, settings)
  local image = pass {
    fragment = "shadelua/deferred/ssao.frag",
    defines = merge(g.defines, { SAMPLES = settings.samples }),
    includes = g.includes,
    uniforms = merge(g.uniforms, { radius = settings.radius, strength = settings.strength }),
    size = g,
    format = "rg32f",
  }
  for _, axis in ipairs { { 1, 0 }, { 0, 1 } } do
    local uniforms = { image = image, axis = axis }
    image = pass {
      fragment = "shadelua/deferred/ssao_blur.frag",
      uniforms = uniforms,
      size = g,
      format = "rg32f",
    }
  end
  return image
end

return ssao
