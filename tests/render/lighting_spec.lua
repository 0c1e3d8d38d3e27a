-- The radiance that comes out of the finished pipelines, against the formulas.
local sl = require "shadelua"
local stage = require "stage"
local support = require "support"
local near, vec3, rgb = support.near, sl.vec3, stage.rgb

local UP = vec3(0, 1, 0)
local PAINT = { color = { 0.7, 0.3, 0.1 }, roughness = 0.45, metallic = 0.25, specular = 1.4 }
local PIXELS = { { 32, 32 }, { 5, 8 }, { 60, 20 }, { 20, 50 }, { 45, 40 } }

local function floor_scene(lights, material)
  return sl.scene {
    camera = { position = { 1, 4, 5 }, target = { 0, 0, 0 }, fov = 40 },
    lights = lights,
    objects = { { mesh = "plane", scale = 30, material = material or PAINT } },
  }
end

local function check_floor(scene, way, pixels)
  local image = stage.light(scene, way)
  for _, pixel in ipairs(pixels or PIXELS) do
    local point, expected = stage.on_floor(scene.camera, table.unpack(pixel)), vec3()
    local v = (scene.camera.position - point):normalize()
    for _, light in ipairs(scene.lights) do
      local l, radiance = stage.arriving(light, point)
      expected = expected + stage.brdf(UP, l, v, PAINT) * radiance * l.y
    end
    local place = ("%s at %d, %d"):format(way, table.unpack(pixel))
    near(expected, rgb(image, table.unpack(pixel)), 1e-4, 0.005, place)
  end
end

local SUN = { type = "directional", direction = { 1, -2, 2 }, color = { 1, 0.8, 0.6 } }
local LAMP = { type = "point", position = { 1, 2, -1 }, range = 5, intensity = 20 }
local SPOT = { type = "spot", position = { -1, 3, 0 }, direction = { 1, -3, 0 }, intensity = 30 }
SUN.intensity, SPOT.inner_angle, SPOT.outer_angle = 2, 15, 40

describe("lighting", function()
  after_each(support.next_frame)

  for _, way in ipairs(stage.WAYS) do
    it("matches the formula on a plane, in " .. way, function()
      for _, light in ipairs { SUN, LAMP, SPOT } do
        check_floor(floor_scene { light }, way)
      end
    end)
  end

  it("adds lights up", function()
    local one = rgb(stage.light(floor_scene { LAMP }))
    near(2 * one, rgb(stage.light(floor_scene { LAMP, LAMP })), 0, 0.002)
    local many = {}
    for i = 1, 40 do
      many[i] = LAMP
    end
    near(40 * one, rgb(stage.light(floor_scene(many))), 0, 0.002)
  end)

  it("finds every light that reaches a pixel, among hundreds", function()
    local lights, pixels = { SUN, SPOT }, {}
    for i = 1, 300 do
      local position = vec3(6 * math.sin(i * 1.7), 0.3 + i % 3 * 0.3, 7 * math.cos(i * 2.9))
      lights[i + 2] = { type = "point", position = position, range = 1 + i % 4 / 2, intensity = 1 }
    end
    lights[#lights + 1] = { type = "point", position = { 1, 4, 6 }, range = 9, intensity = 30 }
    for i = 0, 48 do
      pixels[i + 1] = { i % 7 * 10 + 2, i // 7 * 8 + i % 3 }
    end
    check_floor(floor_scene(lights), "compact", pixels)
    check_floor(floor_scene(lights), "forward", pixels)
  end)

  it("gives a spot an outer angle of 45 degrees, and an inner one of 3/4 of that", function()
    local usual = { position = SPOT.position, direction = SPOT.direction, intensity = 30 }
    local spelt_out = { type = "spot", position = SPOT.position, direction = SPOT.direction }
    spelt_out.intensity, spelt_out.inner_angle, spelt_out.outer_angle = 30, 33.75, 45
    local expected = stage.light(floor_scene { spelt_out }):read()
    near(expected, stage.light(floor_scene { usual }):read(), 1e-5)
  end)

  it("bends a normal that faces away from the eye, until it just faces it", function()
    local away, v = vec3(-0.8, 0.6, 0), vec3(0.8, 0.6, 0)
    local map = stage.texture(1, { 0.1, 0.5, 0.8, 1 }) -- that normal, in tangent space
    local sun = { type = "directional", direction = -UP, intensity = math.pi }
    local scene = floor_scene({ sun }, { color = 1, normal_map = map })
    scene.camera = { position = 5 * v, target = { 0, 0, 0 } }
    local bent = (away - v * away:dot(v)):normalize()
    for _, way in ipairs(stage.WAYS) do
      near(bent.y, rgb(stage.light(scene, way, { brdf = "lambert" })).x, 0.005, 0, way)
    end
  end)

  it("is black with no light, and the colour times `ambient` with that", function()
    local scene = floor_scene({}, { color = { 0.5, 0.25, 1 } })
    near({ 0, 0 }, { stage.range(stage.light(scene)) }, 0)
    scene.ambient = { 0.2, 0.4, 0.1 }
    near({ 0.1, 0.1, 0.1 }, rgb(stage.light(scene)), 1e-3)
  end)

  it("has no NaN for a mirror, a grazing view or a light on the surface", function()
    local scene = sl.scene {
      camera = { position = { 0, 1e-3, 4 }, target = { 0, 0, 0 } },
      environment = "sky",
      lights = {
        { position = { 0, 0, 0 }, intensity = 1e6 },
        { position = { 0, 1e-3, 4 } },
        { type = "spot", position = { 0, 0, 1 }, inner_angle = 45 },
        { direction = { 0, 0, 1 } },
      },
      objects = {
        { mesh = "plane", scale = 50, material = { roughness = 0 } },
        { mesh = "sphere", position = { 0, 1, 0 }, material = { roughness = 0, metallic = 1 } },
        { mesh = "cube", position = { 1, 0.5, 1 }, scale = { 0.3, 0.3, 0 } },
      },
    }
    for _, way in ipairs { "compact", "forward" } do
      local low, high = stage.range(stage.light(scene, way))
      assert(low >= 0 and high > 1 and high < math.huge, ("%s: %s to %s"):format(way, low, high))
    end
  end)

  it("switches BRDF between two calls of one frame", function()
    local scene = floor_scene({ SUN }, { color = 0.5, specular = 0 })
    local g, lit = stage.gbuffer(scene), vec3(SUN.color) * 2 * 0.5 * 2 / 3
    local lambert = sl.deferred.light(g, scene, { brdf = sl.brdf "lambert" })
    local phong = sl.deferred.light(g, scene, { brdf = { model = "phong", ks = 0 } })
    near(lit / math.pi, rgb(lambert), 0, 0.002)
    near(lit, rgb(phong), 0, 0.002)
  end)
end)

-- Past eight lights, each is worked out only in the tiles of the screen that it reaches.
describe("light culling", function()
  after_each(support.next_frame)

  local function lambert_floor(lights, point)
    local sum = vec3()
    for _, light in ipairs(lights) do
      local l, radiance = stage.arriving(light, point)
      sum = sum + radiance * l.y / math.pi
    end
    return sum
  end

  local function check_every_pixel(camera, lights)
    local scene = floor_scene(lights, { color = 1 })
    scene.camera = camera
    local expected = {}
    for _, way in ipairs(stage.WAYS) do
      local image = stage.light(scene, way, { brdf = "lambert" }, stage.WIDE)
      stage.each_pixel(image, function(x, y, actual)
        local place = ("%d, %d"):format(x, y)
        expected[place] = expected[place]
          or lambert_floor(lights, stage.on_floor(camera, x, y, stage.WIDE))
        near(expected[place], actual, 2e-3, 0.01, way .. " at " .. place)
      end)
    end
  end

  it("leaves no pixel without a light that reaches it, out to the light's range", function()
    local lights = {}
    for i = 1, 24 do -- scattered over the picture and past its four edges
      local position = vec3(9 * math.sin(i * 1.7), 0.4, 5 * math.cos(i * 2.9))
      lights[i] = { type = "point", position = position, range = 1.2 + i % 4 / 2, intensity = 4 }
    end
    local camera = { position = { 0, 10, 2 }, target = { 0, 0, 0 }, up = UP, fov = 45, near = 1 }
    check_every_pixel(camera, lights)
  end)

  it("keeps each pixel whose ray meets a light's sphere, also in a wide view", function()
    local BALL = [[vec3 ball_light(Light light, Surface s, vec3 v) {
      return vec3(length(cross(light.position - s.position, v)) < light.range);
    }]]
    local eye, size, lights = vec3(0, 6, 0), { width = 331, height = 297 }, {}
    for i = 1, 24 do
      local position = vec3(9 * math.sin(i * 1.7), i % 3, 8 * math.cos(i * 2.9))
      lights[i] = { type = "ball", position = position, range = 1.2 + i % 4 / 2 }
    end
    local scene = floor_scene {}
    scene.light_types, scene.lights = { ball = { source = BALL, bounded = true } }, lights
    scene.camera = { position = eye, target = { 0, 0, 0 }, up = vec3(0, 0, -1), fov = 130 }
    local hits = 0
    stage.each_pixel(stage.light(scene, "compact", nil, size), function(x, y, actual)
      if (x % 16 == 0 or x % 16 == 15) and (y % 16 == 0 or y % 16 == 15) then -- a tile's corners
        local ray, expected = stage.ray(scene.camera, x, y, size), 0
        for _, light in ipairs(lights) do
          local is_met = (light.position - eye):cross(ray):length() < 0.999 * light.range
          expected = expected + (is_met and 1 or 0)
        end
        assert(actual.x >= expected, ("%g of %d lights at %d, %d"):format(actual.x, expected, x, y))
        hits = hits + expected
      end
    end)
    assert.is_true(hits > 1000)
  end)

  it("keeps a light that is beside or behind the camera, and reaches into the view", function()
    local lights = {}
    for i = 1, 12 do -- in a ring around the camera
      local position = vec3(3.5 * math.sin(i * math.pi / 6), 3, 3.5 * math.cos(i * math.pi / 6))
      lights[i] = { type = "point", position = position, range = 5.5, intensity = 20 }
    end
    local camera = { position = { 0, 0.5, 0 }, target = { 0, 0, -0.7 }, up = UP, fov = 50 }
    check_every_pixel(camera, lights)
  end)
end)

describe("the G-buffer", function()
  after_each(support.next_frame)

  for _, layout in ipairs(stage.LAYOUTS) do
    it("decodes each view of the " .. layout .. " layout", function()
      local scene = floor_scene {}
      scene.camera.position = vec3(0, 6, 8) -- 10 m from the middle
      local g = stage.gbuffer(scene, layout)
      assert.equal(({ compact = 2, classic = 4, atlas = 3 })[layout], #g.color)
      local positions = g:view "position"
      for _, pixel in ipairs(PIXELS) do
        local x, y = table.unpack(pixel)
        near(stage.on_floor(scene.camera, x, y), rgb(positions, x, y), 0.005, 0, "position")
      end
      near(UP, rgb(g:view "normal"), 1e-3)
      near(PAINT.color, rgb(g:view "color"), 2e-3)
      near(10, rgb(g:view "depth").x, 0.005)
      for _, name in ipairs { "roughness", "metallic", "specular" } do
        near(PAINT[name], rgb(g:view(name)).x, 0.01, 0, name)
      end
    end)

    it("holds the whole range of each material value in the " .. layout .. " layout", function()
      for _, share in ipairs { 0, 0.6, 1 } do
        local material = { roughness = share, metallic = 1 - share, specular = 5 * share }
        local g = stage.gbuffer(floor_scene({}, material), layout)
        for name, expected in pairs(material) do
          near(expected, rgb(g:view(name)).x, 0.005, 0, name)
        end
      end
    end)

    it("keeps every direction of normal in the " .. layout .. " layout", function()
      local scene = sl.scene { objects = { { mesh = "sphere", scale = 2 } } }
      for _, position in ipairs { { 3, 2, 5 }, { -3, -4, -3 } } do
        scene.camera.position = position
        local g = stage.gbuffer(scene, layout)
        local normals, positions = g:view "normal", g:view "position"
        for i = 0, 24 do
          local x, y = 18 + i % 5 * 7, 18 + i // 5 * 7
          near(rgb(positions, x, y):normalize(), rgb(normals, x, y), 0.01)
        end
        near({ 0, 0, 0, 0 }, { normals:read(0, 0) }, 0)
      end
    end)
  end

  it("takes a fourth layout from the user", function()
    local source = [[
      #include "shadelua/scene/camera.glsl"
      #include "shadelua/scene/surface.glsl"
      void encode(Surface s, out vec4 texels[2]) {
        texels[0] = vec4(s.material.color, s.material.metallic);
        texels[1] = vec4(s.normal, s.material.roughness);
      }
      Surface decode(vec4 texels[2], vec2 uv, float depth) {
        Material m = Material(texels[0].rgb, texels[1].a, texels[0].a, 1.4);
        return Surface(position_from_depth(uv, depth), texels[1].xyz, m, 1.0);
      }
    ]]
    check_floor(floor_scene { SUN }, { source = source, formats = { "rgba16f", "rgba16f" } })
  end)
end)

describe("what a G-buffer cannot hold", function()
  after_each(support.next_frame)

  local function card(height, material)
    return { mesh = "plane", position = { 0, height, 0 }, material = material }
  end

  local function seen(objects, way, options)
    local scene = sl.scene { camera = stage.from_above(2), ambient = 1, objects = objects }
    return stage.light(scene, way, options)
  end

  for _, way in ipairs { "compact", "forward" } do
    it("blends from the back, behind what is opaque, in " .. way, function()
      local image = seen({
        card(2, { color = { 1, 0, 0 }, opacity = 0.5 }),
        card(-1, { color = 1, opacity = 0.9 }),
        card(1, { color = { 0, 1, 0 }, opacity = 0.5 }),
        card(0, { color = { 0, 0, 1 } }),
      }, way)
      near({ 0.5, 0.25, 0.25, 1 }, { image:read(32, 32) }, 2e-3)
    end)

    it("blends the far side of a double-sided object before its near side, in " .. way, function()
      -- A red triangle that faces up, over a green one that faces down.
      local mesh = sl.gfx.mesh {
        position = { -1, 1, 1, 1, 1, 1, 0, 1, -1, 1, 0, 1, -1, 0, 1, 0, 0, -1 },
        color = { 1, 0, 0, 1, 0, 0, 1, 0, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0 },
      }
      local material = { color = 1, opacity = 0.5, double_sided = true }
      near({ 0.5, 0.25, 0 }, rgb(seen({ { mesh = mesh, material = material } }, way)), 2e-3)
    end)

    it("shows the sky through two transparent objects that cross, in " .. way, function()
      local level, tilted = card(0, { color = 0, opacity = 0.5 }), card(0.1)
      tilted.rotation, tilted.material = { 0, 0, 30 }, { color = 0, opacity = 0.2 }
      local scene = sl.scene { camera = stage.from_above(2), environment = 1 }
      scene.objects = { level, tilted }
      local image = stage.light(scene, way, { brdf = "lambert" })
      for _, x in ipairs { 24, 40 } do -- a different one is on top at each
        near(vec3(0.5 * 0.8), rgb(image, x), 2e-3)
      end
    end)

    it("gives an own shader the normal of a stretched surface, in " .. way, function()
      local ramp = sl.gfx.mesh {
        position = { -1, -1, 2, 2, 2, 0, -1, -1, -2 },
        normal = { -1, 1, 0, -1, 1, 0, -1, 1, 0 },
      }
      local shader = "in vec3 world_normal; out vec4 c; void main() { c = vec4(world_normal, 1); }"
      local object = { mesh = ramp, scale = { 2, 1, 1 }, material = { shader = shader } }
      near(vec3(-0.5, 1, 0):normalize(), rgb(seen({ object }, way)), 2e-3)
    end)

    it("draws an object's own shader against the depth, in " .. way, function()
      local own = {
        shader = [[
          uniform vec3 camera_position, tint;
          in vec3 world_position;
          out vec4 color;
          void main() { color = vec4(tint * (camera_position.y - world_position.y), 1.0); }
        ]],
        uniforms = { tint = { 1, 0.5, 0 } },
      }
      local wide, small = card(1, own), card(2, { color = { 0, 0, 1 } })
      small.scale = 0.2
      local image = seen({ wide, small, card(0, {}) }, way)
      near({ 0, 0, 1 }, rgb(image), 1e-3)
      near({ 19, 9.5, 0 }, rgb(image, 42, 32), 0.02)
    end)

    it("adds emission, unlit, in " .. way, function()
      local glowing = { color = 0.25, emissive = { 1, 2, 3 }, emissive_strength = 10 }
      local cover = card(1, { color = 0.5 })
      cover.scale = 0.2
      local image = seen({ card(0, glowing), cover }, way)
      near({ 10.25, 20.25, 30.25 }, rgb(image, 42, 32), 0.03)
      near(vec3(0.5), rgb(image), 1e-3)
    end)
  end

  it("puts an object with its own shader into the G-buffer", function()
    local own = { shader = "out vec4 color; void main() { color = vec4(1.0); }" }
    local scene = sl.scene { camera = stage.from_above(2), objects = { card(1.5, own) } }
    for _, layout in ipairs(stage.LAYOUTS) do
      local g = stage.gbuffer(scene, layout)
      near({ 0, 1.5, 0 }, rgb(g:view "position"), 0.005)
      near(UP, rgb(g:view "normal"), 0.02)
    end
  end)

  it("smooths edges with MSAA", function()
    local function greys(samples)
      local diamond, count = card(0, { color = 1 }), 0
      diamond.rotation = { 0, 20, 0 }
      for _, value in ipairs(seen({ diamond }, "forward", { samples = samples }):read()) do
        count = count + (value > 0.1 and value < 0.9 and 1 or 0)
      end
      return count
    end
    assert.equal(0, greys(1))
    assert.is_true(greys(4) > 100)
  end)
end)
