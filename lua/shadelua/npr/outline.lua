-- Outlines: an object's back faces, drawn a little larger. npr/outline.geom does the growing.
local draw = require "shadelua.render.draw"
local merge = require "shadelua.merge"
local options = require "shadelua.options"

local outline = {}

---@class sl.OutlineOptions
---@field thickness? number in pixels
---@field color? sl.Color

---@class sl.Outline
---@field thickness number
---@field color sl.vec3|number[]

outline.OPTION = options.switch(
  options.record { thickness = options.number(2, 0, 100), color = options.color() },
  true
)

---@param given sl.OutlineOptions|false as `outline.OPTION` reads it
---@param color sl.vec3|number[] the default
---@return sl.Outline?
function outline.prepare(given, color)
  if given and given.thickness > 0 then
    return { thickness = given.thickness, color = given.color or color }
  end
end

-- Back faces have to be hidden by front faces, which rules out what is flat or can be seen through.
local function is_solid(batch)
  local is_flat = batch.form.convex and not batch.form.closed
  return batch.mesh.primitive:find "^triangle" and batch.look.alpha_mode == "opaque" and not is_flat
end

---@param batch sl.Batch
---@param job sl.Job|table the target, the camera and how to test depth
---@param line sl.Outline
function outline.draw(batch, job, line)
  if not is_solid(batch) then
    return
  end
  local camera = job.camera
  local stages = {
    geometry = "shadelua/npr/outline.geom",
    fragment = "shadelua/npr/outline.frag",
    cull = "none",
  }
  -- The material's maps play no part, so their defines and uniforms are dropped.
  function stages.adjust(_, call, defines)
    for name in pairs(defines) do
      defines[name] = nil
    end
    defines.CORNER_POINTS = line.thickness > 2 and 6 or 3
    call.uniforms = {
      camera = camera.uniform,
      thickness = line.thickness,
      pixel = 2 / (camera.projection[2][2] * camera.height),
      mirrored = batch.form.mirrored,
      double_sided = batch.look.double_sided,
      line_color = line.color,
    }
  end
  draw.batches({ batch }, merge(job, stages))
end

return outline
