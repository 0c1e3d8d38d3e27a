-- Hatching: its options, as the uniforms of npr/hatching.frag.
local art_map = require "shadelua.npr.art_map"
local options = require "shadelua.options"
local outline = require "shadelua.npr.outline"
local weights = require "shadelua.npr.weights"

local hatching = {}

---@class sl.HatchingOptions
---@field weights? fun(tone: number): number[] seven, paper first
---@field images? (string|sl.Texture)[] six, lightest first, in place of the built-in art map
---@field seed? integer of the built-in art map
---@field tone? "pixel"|"vertex"
---@field ambient? number the tone where no light falls
---@field shadows? boolean
---@field mapping? "uv"|"triplanar"
---@field tiling? number|number[]|sl.vec2
---@field stroke_scale? number
---@field tint? sl.Color of the strokes
---@field opacity? number of the strokes
---@field paper? sl.Color
---@field grain? number
---@field wash? number how much the material's colour stains the paper
---@field outline? boolean|sl.OutlineOptions

hatching.FIELDS = {
  weights = options.of_type(weights.default, "function"),
  images = art_map.IMAGES,
  seed = art_map.SEED,
  tone = options.choice("pixel", { "pixel", "vertex" }),
  ambient = options.number(0, 0, 1),
  shadows = options.of_type(true, "boolean"),
  mapping = options.choice("uv", { "uv", "triplanar" }),
  tiling = options.vector(1, 2, true),
  stroke_scale = options.number(1, 0.1, 100),
  tint = options.color "#26262b",
  opacity = options.number(1, 0, 1),
  paper = options.color(1),
  grain = options.number(0.5, 0, 1),
  wash = options.number(0, 0, 1),
  outline = outline.OPTION,
}

-- A vertex needs a normal to have a tone, and cannot read the lists of lights that pixels have.
local function fit_to_mesh(batch, _, defines)
  defines.TRIPLANAR = defines.TRIPLANAR or not batch.mesh.attributes.uv
  defines.VERTEX_TONE = defines.VERTEX_TONE and defines.HAS_NORMAL and not defines.LISTED_LIGHTS
end

---@param settings sl.HatchingOptions
---@return sl.Style
function hatching.prepare(settings)
  local sheets = settings.images and art_map.load(settings.images) or art_map.draw(settings.seed)
  return {
    vertex = "shadelua/npr/hatching.vert",
    fragment = "shadelua/npr/hatching.frag",
    defines = {
      -- The coarsest level is left out: it repeats so soon that the eye sees a pattern.
      ART_LEVELS = not settings.images and sheets[1].levels - 1,
      VERTEX_TONE = settings.tone == "vertex",
      TRIPLANAR = settings.mapping == "triplanar",
      SHADOWS = settings.shadows,
    },
    uniforms = {
      weights = weights.tabulate(settings.weights),
      light_tones = sheets[1],
      dark_tones = sheets[2],
      ambient_tone = settings.ambient,
      tiling = settings.tiling,
      stroke_scale = settings.stroke_scale,
      tint = settings.tint,
      stroke_opacity = settings.opacity,
      paper = settings.paper,
      grain = settings.grain,
      wash = settings.wash,
    },
    adjust = fit_to_mesh,
    outline = outline.prepare(settings.outline, settings.tint),
  }
end

return hatching
