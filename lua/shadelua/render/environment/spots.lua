-- Splits a sky into its bright spots, such as the sun, and the smooth rest.
--
-- A few hundred samples either miss a sun or hit it by luck, which shows as fireflies. So the
-- filters sample only the rest, and each spot is then added as a distant light, by its formula.
local cube = require "shadelua.render.environment.cube"
local gfx = require "shadelua.gfx"

local spots = {}

local CONTRAST = 16 -- a spot is the light beyond this many times the sky's mean
local SEARCH_SIZE = 256 -- of the mip level that is searched
local CELLS = 32 -- along a face. A cell is as wide as the narrowest lobe, and has at most one spot
local MOST_SPOTS = 128 -- the strongest; any others stay in the rest

---@class sl.SkySpots
---@field list sl.Texture a row for each: its irradiance, then its direction
---@field threshold number the radiance at which a spot begins
---@field rest sl.Texture the sky without them, as a cube with mipmaps

-- Gives the numbers of the list, and the strength that a cell must exceed to be in it.
local function list_strongest(cells)
  local irradiances, strengths = cells.color[1]:read(), {}
  for alpha = 4, #irradiances, 4 do
    strengths[#strengths + 1] = irradiances[alpha] > 0 and irradiances[alpha] or nil
  end
  table.sort(strengths)
  local list, cutoff = {}, strengths[#strengths - MOST_SPOTS] or 0
  local directions = strengths[1] and cells.color[2]:read()
  for alpha = 4, #irradiances, 4 do
    if irradiances[alpha] > cutoff then
      table.move(irradiances, alpha - 3, alpha, #list + 1, list)
      table.move(directions, alpha - 3, alpha, #list + 1, list)
    end
  end
  return list, cutoff
end

---@param radiance sl.Texture a cube with mipmaps
---@return sl.SkySpots? found none if the sky is smooth enough as it is
function spots.split(radiance)
  local mean, peak = cube.measure(radiance)
  local threshold = CONTRAST * mean
  if peak <= threshold then
    return nil
  end
  local search = { size = SEARCH_SIZE, cells = CELLS, threshold = threshold }
  search.radiance = cube.unfiltered(radiance)
  local cells <close> =
    gfx.temporary { width = CELLS, height = 6 * CELLS, color = { "rgba32f", "rgba32f" } }
  gfx.pass { target = cells, fragment = "shadelua/environment/find_spots.frag", uniforms = search }
  local list, cutoff = list_strongest(cells)
  if not list[1] then
    return nil
  end
  local rest = cube.new("sky without spots", radiance.format, SEARCH_SIZE, true)
  search.spot_cells, search.cutoff = cells.color[1], cutoff
  return {
    list = gfx.texture { width = 2, height = #list // 8, format = "rgba32f", data = list },
    threshold = threshold,
    rest = cube.draw_mipmaps(cube.draw(rest, 0, "remove_spots.frag", { uniforms = search })),
  }
end

-- The integral of D(h) NoL over all l, with n = v. sample_ggx() draws l with the density D / 4, so
-- it is four times the mean of NoL over those samples.
local function total_weight(roughness)
  local STEPS, sum = 256, 0
  for i = 1, STEPS do
    local share = (i - 0.5) / STEPS
    local tangent_squared = roughness ^ 4 * share / (1 - share) -- of h's angle, half that of l
    sum = sum + math.max((1 - tangent_squared) / (1 + tangent_squared), 0)
  end
  return 4 * sum / STEPS
end

---Draws a level of `target` as that of `filtered_rest` plus the spots, blurred for the roughness.
---@param found sl.SkySpots
---@param filtered_rest sl.Texture
---@param target sl.Texture
---@param level integer
---@param roughness number above 0
---@return sl.Texture target
function spots.add(found, filtered_rest, target, level, roughness)
  local uniforms = { spot_list = found.list, filtered_rest = filtered_rest, level = level }
  uniforms.roughness, uniforms.total_weight = roughness, total_weight(roughness)
  return cube.draw(target, level, "add_spots.frag", { uniforms = uniforms })
end

return spots
