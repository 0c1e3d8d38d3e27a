-- Smooths jagged edges. It judges contrast as the eye does, so it belongs after tone mapping.
local common = require "shadelua.post.common"
local host = require "shadelua.host"
local options = require "shadelua.options"
local pass = require "shadelua.pass"

local read = options.reader("post.fxaa", {
  threshold = options.number(0.125, 0, 1),
  subpixel = options.number(0.5, 0, 1),
})

---@param image sl.Texture
---@param given? sl.FxaaOptions
---@return sl.Texture
return function(image, given)
  image = common.check(image, "fxaa"):with(common.NEAREST)
  local opts = read(given)
  local uniforms = {
    image = image,
    filtered = image:with(common.LINEAR),
    threshold = opts.threshold,
    subpixel = opts.subpixel,
  }
  -- Only the edges are drawn, over a copy: software OpenGL skips work after a `discard`, but not
  -- after a `return`.
  local result, target = pass {
    fragment = "shadelua/copy.frag",
    uniforms = { image = image },
    size = image,
    format = common.format(image),
  }
  local shader = host.shader { fragment = "shadelua/post/fxaa.frag" }
  host.gfx.draw { target = target, shader = shader, uniforms = uniforms }
  return result
end
