-- sl.forward: lights each object as it is drawn.
local Painter = require "shadelua.render.painter"
local cameras = require "shadelua.scene.camera"
local contents = require "shadelua.scene.contents"
local merge = require "shadelua.merge"
local options = require "shadelua.options"
local size = require "shadelua.render.size"

---@class sl.ForwardOptions: sl.ShadingOptions, sl.SizeOptions
---@field samples? integer in each pixel, to smooth edges

local read_options =
  options.reader("sl.forward", merge(Painter.FIELDS, size.FIELDS, { samples = size.SAMPLES }))

---@param scene sl.Scene
---@param given? sl.ForwardOptions
---@return sl.Texture radiance
local function forward(scene, given)
  local settings, geometry = read_options(given), contents.geometry(scene)
  local camera = cameras.of(scene, geometry.box, size.of(settings))
  local painter = Painter.new(scene, geometry, camera, settings)
  local target = Painter.target(camera, "forward", settings.samples)
  painter:clear(target, 1)
  painter:paint(geometry.opaque, { target = target })
  painter:paint(geometry.own, { target = target })
  painter:background(target)
  painter:blend(geometry.blended, target)
  return target.color[1]
end

return forward
