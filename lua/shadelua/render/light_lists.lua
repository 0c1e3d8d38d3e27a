-- Tiled light culling: lists the lights that reach each tile of the screen, so that a pixel pays
-- only for those. Each type of light has its own linked list in each tile.
local light_code = require "shadelua.render.light_code"
local sl = require "shadelua"

local floor, min, max, sqrt = math.floor, math.min, math.max, math.sqrt

local TILE_ROWS, SMALLEST_TILE = 45, 16
local TEXTURE_WIDTH = 1024 -- as in light/lights.glsl
local END_OF_LIST = -1

-- The first and the last tile that a sphere covers along one axis of the screen, from 0. Its centre
-- is `ahead` of the eye, and `aside` along that axis.
local function tiles_along(axis, aside, ahead, radius)
  local low, high = aside - radius, aside + radius
  if axis.is_perspective then -- the slopes of the two lines from the eye that touch it
    local divisor = ahead * ahead - radius * radius
    local spread = radius * sqrt(aside * aside + divisor)
    low, high = (aside * ahead - spread) / divisor, (aside * ahead + spread) / divisor
  end
  return max(floor(low * axis.scale + axis.middle), 0),
    min(floor(high * axis.scale + axis.middle), axis.count - 1)
end

-- A light's sphere in view space, with the rows that it covers and about how many tiles. Nothing if
-- it has no edge on the screen, because it has no range or reaches round the eye.
local function find_sphere(light, camera, grid)
  local radius = light.type.bounded and light.range or math.huge
  local x, y, z = camera.view:transform_point(light.position):unpack()
  local sphere = { x = x, y = y, ahead = -z, radius = radius, bottom = 0, top = -1, tiles = 0 }
  if -z + radius < camera.near then
    return sphere
  elseif radius == math.huge or not grid.is_plain then
    return nil
  elseif grid.x.is_perspective and -z <= radius * 1.001 then
    return nil
  end
  local left, right = tiles_along(grid.x, x, -z, radius)
  if left <= right then
    sphere.bottom, sphere.top = tiles_along(grid.y, y, -z, radius)
    sphere.tiles = (right - left + 1) * (sphere.top - sphere.bottom + 1)
  end
  return sphere
end

-- Away from its centre, a sphere covers less of a row. The plane along the row's nearer edge cuts
-- it in a circle, and the part beyond that plane fits in the sphere around this circle.
local function tiles_in_row(sphere, row, grid)
  local axis, ahead, radius = grid.y, sphere.ahead, sphere.radius
  local center = axis.is_perspective and sphere.y / ahead or sphere.y
  local edge =
    min(max(center, (row - axis.middle) / axis.scale), (row + 1 - axis.middle) / axis.scale)
  local slope = axis.is_perspective and edge or 0
  local height = sphere.y - (axis.is_perspective and edge * ahead or edge) -- above the plane
  local step = height / (1 + slope * slope) -- along the plane's normal, which is (1, -slope)
  local cut_ahead, cut_radius = ahead + step * slope, sqrt(max(radius * radius - step * height, 0))
  if cut_ahead > cut_radius * 1.001 then
    ahead, radius = cut_ahead, cut_radius
  end
  return tiles_along(grid.x, sphere.x, ahead, radius)
end

-- Along each axis, `scale` and `middle` turn the slope of a ray into a tile; or its place, if all
-- rays are parallel.
local function new_grid(camera)
  local size, projection = max(camera.height // TILE_ROWS, SMALLEST_TILE), camera.projection
  local half = sl.vec2(camera.width, camera.height) / (2 * size)
  local scale = half * { projection[1].x, projection[2].y }
  local middle = half * (1 - projection[3].xy + projection[4].xy)
  local is_perspective = camera.type == "perspective"
  local function axis(i, pixels)
    local count = math.ceil(pixels / size)
    return { count = count, scale = scale[i], middle = middle[i], is_perspective = is_perspective }
  end
  -- The picture is not flipped, and parallel rays are not slanted.
  local is_plain = scale.x > 0 and scale.y > 0 and (is_perspective or projection[3].xy == sl.vec2())
  return { size = size, x = axis(1, camera.width), y = axis(2, camera.height), is_plain = is_plain }
end

-- A link is a pair of numbers: a light's index, and the index of the next link. The first links
-- have no light. They are the heads of the lists, a grid of them for each type.
local function link_lights(lights, code, camera, grid)
  local tiles = grid.x.count * grid.y.count
  local links, count, tails, spheres = {}, tiles * code.list_count, {}, {}
  for i = 1, 2 * count do
    links[i] = END_OF_LIST
  end
  -- Lights that cover most of the screen make a tail, which the lists of all tiles share.
  for i, light in ipairs(lights) do
    local list, sphere = code.list_of[light.type], find_sphere(light, camera, grid)
    if sphere and sphere.tiles <= tiles / 2 then
      sphere.index, sphere.first_head, spheres[#spheres + 1] = i - 1, list * tiles, sphere
    else
      links[2 * count + 1], links[2 * count + 2] = i - 1, tails[list] or END_OF_LIST
      tails[list], count = count, count + 1
    end
  end
  for list, tail in pairs(tails) do
    for head = list * tiles, (list + 1) * tiles - 1 do
      links[2 * head + 2] = tail
    end
  end
  -- The others go to the front of the list of each tile that they cover.
  for _, sphere in ipairs(spheres) do
    for row = sphere.bottom, sphere.top do
      local left, right = tiles_in_row(sphere, row, grid)
      local index, row_start = sphere.index, sphere.first_head + row * grid.x.count
      for next_of_head = 2 * (row_start + left) + 2, 2 * (row_start + right) + 2, 2 do
        links[2 * count + 1], links[2 * count + 2] = index, links[next_of_head]
        links[next_of_head], count = count, count + 1
      end
    end
  end
  return links
end

local function upload(numbers, format, channels)
  local rows = math.ceil(#numbers / channels / TEXTURE_WIDTH)
  for i = #numbers + 1, rows * channels * TEXTURE_WIDTH do
    numbers[i] = 0
  end
  local texture = sl.gfx.temporary({
    width = TEXTURE_WIDTH,
    height = 1 << math.ceil(math.log(rows, 2)), -- so that the next frame's fits in it too
    color = format,
    clear = false,
  }).color[1]
  texture:write(numbers, { height = rows })
  return texture:with { filter = "nearest" }
end

---@param lights sl.Light[]
---@param code sl.LightCode
---@param camera sl.Camera
---@return sl.Part
local function list_lights(lights, code, camera)
  if not lights[1] then
    return {}
  end
  local grid = new_grid(camera)
  return {
    defines = { LISTED_LIGHTS = true },
    uniforms = {
      listed_lights = upload(light_code.pack(lights, code.struct, {}), "rgba32f", 4),
      light_links = upload(link_lights(lights, code, camera, grid), "rg32f", 2),
      light_tiles = { grid.x.count, grid.y.count, grid.size },
    },
  }
end

return list_lights
