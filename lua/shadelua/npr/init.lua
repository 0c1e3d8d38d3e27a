-- sl.npr: shading that looks drawn. Toon and hatching are forward rendering in that style.
local Painter = require "shadelua.render.painter"
local art_map = require "shadelua.npr.art_map"
local forward = require "shadelua.forward"
local gradient = require "shadelua.npr.gradient"
local merge = require "shadelua.merge"
local options = require "shadelua.options"
local public = require "shadelua.public"
local size = require "shadelua.render.size"
local weights = require "shadelua.npr.weights"

-- The style's own options stand beside those of sl.forward.
local function render_in(shading)
  local own = Painter.STYLES[shading].FIELDS
  local fields = merge(Painter.FIELDS, size.FIELDS, { samples = size.SAMPLES }, own)
  fields.shading, fields[shading] = nil, nil
  local check = options.reader("npr." .. shading, fields)
  return function(scene, given)
    check(given)
    local settings = { shading = shading, [shading] = {} }
    for key, value in pairs(given or {}) do
      (own[key] and settings[shading] or settings)[key] = value
    end
    return forward(scene, settings)
  end
end

---@class sl.npr
local npr = {
  ---@type fun(scene: sl.Scene, options: sl.ToonOptions|sl.ForwardOptions?): sl.Texture
  toon = render_in "toon",
  ---@type fun(scene: sl.Scene, options: sl.HatchingOptions|sl.ForwardOptions?): sl.Texture
  hatching = render_in "hatching",
  gradient = gradient,
  hatch_weights = weights.default,
  art_map = art_map.images,
}

return public.table("sl.npr", npr)
