-- Gathers all that lights a scene, as the defines and uniforms of light/lights.glsl and
-- light/ambient.glsl.
local host = require "shadelua.host"
local list_lights = require "shadelua.render.tiles"
local merge = require "shadelua.merge"
local shadows = require "shadelua.render.shadows"

---@class sl.Lighting
---@field defines table<string, any>
---@field uniforms table<string, any>

local MOST_FIXED, MOST_SHADOWED = 8, 16 -- the second fits the uniforms that OpenGL 3.3 promises

-- A light as the twelve numbers of a LightSource.
local function numbers_of(light)
  local x, y, z = light.position:unpack()
  local dx, dy, dz = light.direction:unpack()
  local r, g, b = light.color:unpack()
  local reach = light.type == "directional" and -1 or light.range and 1 / light.range or 0
  local scale, offset, intensity = 0, 1, light.intensity
  if light.type == "spot" then
    local inner, outer =
      math.cos(math.rad(light.inner_angle)), math.cos(math.rad(light.outer_angle))
    scale = 1 / math.max(inner - outer, 1e-5)
    offset = -outer * scale
  end
  return x, y, z, reach, dx, dy, dz, scale, r * intensity, g * intensity, b * intensity, offset
end

-- Fixed lights are worked out at every pixel, and listed ones only where they reach. A list has
-- its own cost, so a few lights are all fixed. Those with shadows always are, and come first.
local function sort_lights(lights)
  local shadowed, plain, listed = {}, {}, {}
  for _, light in ipairs(lights) do
    if light.shadow and #shadowed == MOST_SHADOWED then
      host.warn("only the first %d lights with a 'shadow' cast one", MOST_SHADOWED)
    end
    local is_fixed = #lights <= MOST_FIXED or not light.range and #plain < MOST_FIXED
    local group = light.shadow and #shadowed < MOST_SHADOWED and shadowed or is_fixed and plain
    table.insert(group or listed, light)
  end
  return shadowed, plain, listed
end

-- The step of FIXED_LIGHTS for a light with a shadow.
local function shadowed_step(index, light)
  local filter = light.shadow.filter
  filter = filter == "gaussian" and light.shadow.spacing == 1 and "tight_gaussian" or filter
  return ("SHADOWED(%d, %s_shadow, %s)"):format(index, filter, light.type == "point")
end

local function add_fixed(lighting, shadowed, plain)
  local sources, steps = {}, {}
  for i, light in ipairs(table.move(plain, 1, #plain, #shadowed + 1, merge(shadowed))) do
    local n = { numbers_of(light) }
    sources[i] = {
      position = { n[1], n[2], n[3], n[4] },
      direction = { n[5], n[6], n[7], n[8] },
      color = { n[9], n[10], n[11], n[12] },
    }
    steps[i] = shadowed[i] and shadowed_step(i - 1, light) or ("PLAIN(%d)"):format(i - 1)
  end
  lighting.uniforms.fixed_lights = sources
  lighting.defines.FIXED_LIGHTS = table.concat(steps, " ")
  lighting.defines.FIXED_LIGHT_COUNT = math.max(#sources, 1) -- GLSL has no empty arrays
  lighting.defines.SHADOW_COUNT = math.max(#shadowed, 1)
end

---@param surroundings sl.Surroundings
---@param geometry sl.Geometry
---@param camera sl.Camera
---@return sl.Lighting
local function prepare(surroundings, geometry, camera)
  local shadowed, plain, listed = sort_lights(surroundings.lights)
  local environment, maps = surroundings.environment or {}, shadows(shadowed, geometry)
  local lighting = {
    defines = merge(environment.defines, maps.defines, { LISTED_LIGHTS = listed[1] ~= nil }),
    uniforms = merge(
      environment.uniforms,
      maps.uniforms,
      listed[1] and list_lights(listed, numbers_of, camera)
    ),
  }
  lighting.uniforms.ambient_color = surroundings.ambient
  add_fixed(lighting, shadowed, plain)
  return lighting
end

return prepare
