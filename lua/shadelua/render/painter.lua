-- Draws objects straight into the lit picture, each in its own shading. Forward rendering does so
-- for all of them, and deferred rendering for those that a G-buffer cannot hold.
local boxes = require "shadelua.scene.boxes"
local brdf = require "shadelua.brdf"
local contents = require "shadelua.scene.contents"
local draw = require "shadelua.render.draw"
local host = require "shadelua.host"
local merge = require "shadelua.merge"
local options = require "shadelua.options"
local prepare_lighting = require "shadelua.render.lighting"

---@class sl.Painter
---@field scene sl.Scene
---@field camera sl.Camera
---@field surroundings sl.Surroundings
---@field lighting sl.Lighting
---@field pbr sl.Lighting|{ includes: table } the lighting and the BRDF together
---@field settings table with the keys of `Painter.FIELDS`
local Painter = {}
Painter.__index = Painter

---@class sl.ShadingOptions
---@field brdf? sl.Brdf|sl.BrdfOptions|string
---@field shading? "pbr"|"toon"|"hatching" for materials that name none
---@field toon? table the options of `npr.toon`
---@field hatching? table the options of `npr.hatching`

Painter.FIELDS = {
  brdf = options.of_type(nil, "brdf", "table", "string"),
  shading = options.choice("pbr", { "pbr", "toon", "hatching" }),
  toon = options.of_type(nil, "table"),
  hatching = options.of_type(nil, "table"),
}

---@param scene sl.Scene
---@param geometry sl.Geometry
---@param camera sl.Camera
---@param settings table
---@return sl.Painter
function Painter.new(scene, geometry, camera, settings)
  local surroundings, model = contents.surroundings(scene), brdf(settings.brdf)
  local lighting = prepare_lighting(surroundings, geometry, camera)
  return setmetatable({
    scene = scene,
    camera = camera,
    settings = settings,
    surroundings = surroundings,
    lighting = lighting,
    pbr = {
      defines = merge(lighting.defines, model.defines),
      includes = model.includes,
      uniforms = merge(lighting.uniforms, model.uniforms),
    },
  }, Painter)
end

---@param batch sl.Batch
---@return string
function Painter:shading_of(batch)
  return batch.look.shader and "own" or batch.look.shading or self.settings.shading
end

---@param batches sl.Batch[]
---@param state table the target, and how to test depth and blend, as in an `sl.Job`
function Painter:paint(batches, state)
  local job = merge(state, { camera = self.camera })
  for _, batch in ipairs(batches) do
    local shading = self:shading_of(batch)
    if shading == "own" then
      draw.own(batch, self.scene, job)
    elseif shading == "pbr" then
      draw.batches({ batch }, merge(job, self.pbr, { fragment = "shadelua/forward/pbr.frag" }))
    else
      require("shadelua.npr." .. shading)(batch, merge(job, self.lighting), self.settings[shading])
    end
  end
end

---@param target sl.Framebuffer
---@param depth? number to clear that too
function Painter:clear(target, depth)
  local color = host.math.vec4(self.surroundings.background or host.math.vec3(), 1)
  host.gfx.clear { target = target, color = color, depth = depth }
end

---Draws the environment wherever there is no object.
---@param target sl.Framebuffer
function Painter:background(target)
  local environment = self.surroundings.environment
  if environment and not self.surroundings.background then
    host.gfx.draw {
      target = target,
      shader = host.shader {
        vertex = "shadelua/environment/background.vert",
        fragment = "shadelua/environment/background.frag",
      },
      uniforms = merge(environment.background, { camera = self.camera.uniform }),
      depth = "less_equal",
      depth_write = false,
    }
  end
end

---Draws transparent pieces from the furthest to the nearest, and the far side of each first.
---@param batches sl.Batch[]
---@param target sl.Framebuffer
function Painter:blend(batches, target)
  local order, distances = {}, {}
  for i, batch in ipairs(batches) do
    order[i], distances[i] = i, self.camera.position:distance(boxes.center(batch.box))
  end
  table.sort(order, function(a, b)
    return distances[a] > distances[b] or distances[a] == distances[b] and a < b
  end)
  local state = { target = target, blend = "alpha", depth = "less_equal", depth_write = false }
  for _, i in ipairs(order) do
    for _, cull in ipairs(batches[i].look.double_sided and { "front", "back" } or { "back" }) do
      self:paint({ batches[i] }, merge(state, { cull = cull }))
    end
  end
end

return Painter
