-- Keeps a BRDF's names apart from those of the lighting shader that it is compiled into. Macros
-- give the BRDF's another spelling, which works since it is included last.
local merge = require "shadelua.merge"

-- Those of the lighting shaders that someone might well choose too.
local TAKEN = [[Surface Incoming LightSource GAUSSIAN uv factors base_color ambient_color lit_color
  world_position world_normal world_tangent color_map normal_map roughness_map metallic_map
  specular_map occlusion_map emissive_map opacity_map emissive_factor shade incoming encode decode
  slant sunflower normalize_or linear_depth ambient_light ambient_diffuse]]
local MACROS = TAKEN:gsub("(%S+)%s*", "#define %1 own_%1\n")

---@param brdf sl.Brdf
---@return { BRDF: string[] } includes
---@return table<string, any> uniforms
local function set_apart(brdf)
  local sources, uniforms = merge(brdf.includes.BRDF), {}
  table.insert(sources, 1, MACROS)
  for name, value in pairs(brdf.uniforms) do
    local is_taken = MACROS:find(("#define %s "):format(name), 1, true)
    uniforms[is_taken and "own_" .. name or name] = value
  end
  return { BRDF = sources }, uniforms
end

return set_apart
