-- Image-based lighting (IBL): draws the sky into a cube map, and filters that into the maps that
-- light/ambient.glsl reads.
local cube = require "shadelua.render.environment.cube"
local sl = require "shadelua"
local spots = require "shadelua.render.environment.spots"

local gfx = sl.gfx

local SMALLEST_SIZE, LARGEST_SIZE = 256, 1024
local REFLECTION_SIZE, REFLECTION_LEVELS = 256, 6
local IRRADIANCE_SIZE, IRRADIANCE_SOURCE_SIZE = 16, 16
local SPLIT_SUM_SIZE = 64

-- A bias of one mip level hides the pattern of few samples, but widens the blur. Beside a bright
-- window that would show, so there it is left out and more samples are taken.
local LOW_CONTRAST = { samples = 1, level_bias = 1 }
local HIGH_CONTRAST = { samples = 3, level_bias = 0 }

-- Square lattices of points in a texel: how many, and the step that tilts them. All but the first
-- are Fibonacci numbers.
local LATTICES = { { 1, 0 }, { 5, 2 }, { 13, 5 }, { 34, 13 }, { 89, 34 }, { 233, 89 } }
-- With this many points across each of an image's texels, a lone bright one keeps its energy. An
-- image that ends at white has no texel bright enough to need them.
local HDR_POINTS_ACROSS = 2.7
local BRIGHT_SKY = 100 -- with a higher mean, a sun could be clipped and yet not stand out
-- An animated sky is new in every frame, and would fill the GPU if every one were kept.
local MOST_UNUSED_SKIES = 6

local function lattice_part(lattice)
  return { uniforms = { lattice_count = lattice[1], lattice_step = lattice[2] } }
end

local function choose_lattice(environment, size)
  local angle = environment.texel_angle
  local texels = angle and 2 / size / angle -- of the image, across one of the cube's
  if not texels or texels == 1 then -- a formula, or a cube that only needs copying
    return LATTICES[1]
  end
  local points_across = environment.is_hdr_image and HDR_POINTS_ACROSS or 1
  for _, lattice in ipairs(LATTICES) do
    if math.sqrt(lattice[1]) >= points_across * texels then
      return lattice
    end
  end
  return LATTICES[#LATTICES]
end

-- A sun that a formula draws is a few texels wide, so one point in each would misjudge its area.
local function redraw_spots(radiance, sky, found)
  local first_try =
    cube.copy(radiance, cube.new("first try", radiance.format, radiance.width // 4, false))
  cube.draw(radiance, 0, "radiance.frag", sky, lattice_part(LATTICES[4]), {
    defines = { ONLY_AT_SPOTS = true },
    uniforms = { first_try = first_try, bright = found.threshold },
  })
  return cube.draw_mipmaps(radiance)
end

-- The specular part: each mip level is the sky as a rougher surface reflects it.
local function draw_reflections(radiance, quality)
  local reflections = cube.new("reflections", radiance.format, REFLECTION_SIZE, REFLECTION_LEVELS)
  for level = 1, REFLECTION_LEVELS - 1 do
    local uniforms = {
      radiance = radiance,
      roughness = level / (REFLECTION_LEVELS - 1),
      -- A level has a quarter of the texels of the last, so it can afford more samples.
      samples = math.min(16 << level, 256) * quality.samples,
      level_bias = quality.level_bias,
    }
    cube.draw(reflections, level, "reflection.frag", { uniforms = uniforms })
  end
  return cube.copy(radiance, reflections) -- a mirror shows the sky as it is
end

-- The diffuse part.
local function draw_irradiance(radiance)
  return cube.draw(
    cube.new("irradiance", radiance.format, IRRADIANCE_SIZE, false),
    0,
    "irradiance.frag",
    {
      defines = { SIDE = IRRADIANCE_SOURCE_SIZE },
      uniforms = {
        radiance = cube.unfiltered(radiance),
        level = math.log(radiance.width / IRRADIANCE_SOURCE_SIZE, 2),
      },
    }
  )
end

-- A sun's light ends at a sharp line, so these maps are larger than those of the rest.
local function add_spots(maps, found)
  local format = maps.radiance.format
  local reflections =
    cube.new("reflections with spots", format, 2 * REFLECTION_SIZE, REFLECTION_LEVELS)
  for level = 1, REFLECTION_LEVELS - 1 do
    spots.add(found, maps.reflections, reflections, level, level / (REFLECTION_LEVELS - 1))
  end
  local irradiance = cube.new("irradiance with spots", format, 8 * IRRADIANCE_SIZE, false)
  maps.reflections = cube.copy(maps.radiance, reflections)
  maps.irradiance = spots.add(found, maps.irradiance, irradiance, 0, 1)
end

local function draw_split_sum()
  local size = SPLIT_SUM_SIZE
  local texture = gfx.texture { width = size, height = size, format = "rg16", label = "split sum" }
  local target <close> = gfx.framebuffer { color = texture }
  return gfx.pass { target = target, fragment = "shadelua/environment/split_sum.frag" }
end

---@return sl.Texture radiance
---@return sl.SkySpots? found
local function draw_radiance(environment, format)
  local size = sl.clamp(environment.resolution, SMALLEST_SIZE, LARGEST_SIZE)
  size = 1 << math.ceil(math.log(size, 2))
  local radiance = cube.new("environment", format, size, true)
  local lattice = choose_lattice(environment, size)
  local half = { defines = { HALF_FLOATS = format == "rgba16f" } }
  cube.draw(radiance, 0, "radiance.frag", environment.sky, lattice_part(lattice), half)
  return radiance, spots.split(cube.draw_mipmaps(radiance))
end

local function draw_maps(environment)
  -- Half floats take half the memory, but end at 65504. A formula's range shows once it is drawn.
  local format = environment.is_hdr_image and "rgba32f" or "rgba16f"
  local radiance, found = draw_radiance(environment, format)
  if not environment.texel_angle and (found or cube.measure(radiance) > BRIGHT_SKY) then
    radiance, found = draw_radiance(environment, "rgba32f")
  end
  if found and not environment.texel_angle then
    found = spots.split(redraw_spots(radiance, environment.sky, found))
  end
  local rest = found and found.rest or radiance
  local quality = (found or environment.is_hdr_image) and HIGH_CONTRAST or LOW_CONTRAST
  local maps = {
    radiance = radiance,
    reflections = draw_reflections(rest, quality),
    irradiance = draw_irradiance(rest),
  }
  if found then
    add_spots(maps, found)
  end
  return maps
end

---@param environment sl.Environment
---@return sl.Lighting
local function prepare_environment(environment)
  local maps = sl.cache({ environment.sky, environment.is_hdr_image }, function()
    return draw_maps(environment)
  end, { limit = MOST_UNUSED_SKIES })

  local turn = sl.mat3(sl.mat4.rotate(-math.rad(environment.rotation), { 0, 1, 0 }))
  return {
    defines = { REFLECTION_LEVELS = REFLECTION_LEVELS },
    uniforms = {
      irradiance_map = maps.irradiance,
      reflection_map = maps.reflections,
      split_sum_table = sl.cache("split sum", draw_split_sum),
      environment_turn = turn,
      environment_intensity = environment.intensity,
    },
    background = {
      uniforms = {
        image = environment.blur > 0 and maps.reflections or maps.radiance:with { mipmaps = false },
        level = environment.blur * (REFLECTION_LEVELS - 1),
        intensity = environment.intensity,
        environment_turn = turn,
      },
    },
  }
end

return prepare_environment
