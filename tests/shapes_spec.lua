-- Each property of a well-formed mesh, over every shape. Volumes come from solid geometry.
local sl = require "shadelua"
local shapes, vec2, vec3 = sl.shapes, sl.vec2, sl.vec3
local sin, cos, pi = math.sin, math.cos, math.pi

local function vertices(shape)
  local list = {}
  for i = 1, #shape.position // 3 do
    list[i] = {
      position = vec3(table.unpack(shape.position, 3 * i - 2, 3 * i)),
      normal = vec3(table.unpack(shape.normal, 3 * i - 2, 3 * i)),
      uv = vec2(table.unpack(shape.uv, 2 * i - 1, 2 * i)),
      tangent = vec3(table.unpack(shape.tangent, 4 * i - 3, 4 * i - 1)),
      handedness = shape.tangent[4 * i],
    }
  end
  return list
end

local function each_triangle(shape, visit)
  local list, indices = vertices(shape), shape.indices
  for i = 1, #indices, 3 do
    visit(list[indices[i]], list[indices[i + 1]], list[indices[i + 2]])
  end
end

-- By the divergence theorem; negative if the triangles face inwards.
local function volume(shape)
  local sum = 0
  each_triangle(shape, function(a, b, c)
    sum = sum + a.position:dot(b.position:cross(c.position)) / 6
  end)
  return sum
end

-- Much faster than luassert, which matters over thousands of vertices.
local function check(holds, vertex)
  if not holds then
    error(("fails at %s, uv %s"):format(vertex.position, vertex.uv), 2)
  end
end

local function assert_fails(text, action, ...)
  local ok, message = pcall(action, ...)
  assert.is_false(ok)
  assert.matches(text, tostring(message), 1, true)
end

local CASES = {
  { name = "plane", volume = 0, open = true },
  { name = "cube", volume = 8 },
  { name = "rounded_cube", volume = 1.6 ^ 3 + 6 * 1.6 ^ 2 * 0.2 + (3 * 1.6 + 0.8 / 3) * pi * 0.04 },
  { name = "sphere", volume = 4 / 3 * pi },
  { name = "torus", volume = 2 * pi ^ 2 * 0.7 * 0.3 ^ 2 },
  { name = "cylinder", volume = 2 * pi },
  { name = "cone", volume = 2 / 3 * pi },
  { name = "capsule", volume = pi / 4 + pi / 6 },
  { name = "knot" },
}

for _, case in ipairs(CASES) do
  describe("shapes." .. case.name, function()
    local shape = shapes[case.name]()

    it("is centred and spans -1..1", function()
      local low, high = vec3(math.huge), vec3(-math.huge)
      for _, vertex in ipairs(vertices(shape)) do
        low, high = low:min(vertex.position), high:max(vertex.position)
        check(vertex.uv == vertex.uv:clamp(0, 1), vertex)
      end
      assert.near(0, (low + high):length(), 1e-6)
      assert.near(1, math.max(high:unpack()), 1e-6)
    end)

    it("has unit normals and tangents at right angles", function()
      for _, vertex in ipairs(vertices(shape)) do
        check(math.abs(vertex.normal:length() - 1) < 1e-5, vertex)
        check(math.abs(vertex.tangent:length() - 1) < 1e-5, vertex)
        check(math.abs(vertex.normal:dot(vertex.tangent)) < 1e-5, vertex)
      end
    end)

    it("has triangles with an area, which face the way of their normals", function()
      each_triangle(shape, function(a, b, c)
        local face = (b.position - a.position):cross(c.position - a.position)
        check(face:length() > 1e-6, a)
        for _, corner in ipairs { a, b, c } do
          check(face:normalize():dot(corner.normal) > 0.95, corner)
        end
      end)
    end)

    it("has unmirrored uv, which its tangents follow", function()
      each_triangle(shape, function(a, b, c)
        local ab, ac = b.position - a.position, c.position - a.position
        local uv_b, uv_c = b.uv - a.uv, c.uv - a.uv
        check(uv_b.x * uv_c.y - uv_c.x * uv_b.y > 0, a)
        local along_u, along_v = ab * uv_c.y - ac * uv_b.y, ac * uv_b.x - ab * uv_c.x
        check(a.tangent:dot(along_u:normalize()) > 0.95, a)
        check(a.normal:cross(a.tangent):dot(along_v) * a.handedness > 0, a)
      end)
    end)

    if not case.open then
      it("is closed: each edge is walked once in each direction", function()
        local function key(vertex) -- rounds off the grid of round numbers, where ties would fall
          return tostring((vertex.position * 1e4 + 0.37):floor())
        end
        local edges = {}
        each_triangle(shape, function(a, b, c)
          for _, edge in ipairs { { a, b }, { b, c }, { c, a } } do
            local from, to = key(edge[1]), key(edge[2])
            check(not edges[from .. to], a)
            edges[from .. to] = { reverse = to .. from, vertex = edge[1] }
          end
        end)
        for _, edge in pairs(edges) do
          check(edges[edge.reverse], edge.vertex)
        end
      end)
    end

    if case.volume then
      it("has the volume of the ideal shape", function()
        assert.near(case.volume, volume(shape), 0.01 * case.volume)
      end)
    end
  end)
end

describe("textures", function()
  it("stand upright, seen from the front", function()
    for _, name in ipairs { "cube", "rounded_cube", "sphere", "cylinder", "cone", "capsule" } do
      for _, vertex in ipairs(vertices(shapes[name]())) do
        check(vertex.normal.z < 0.85 or vertex.tangent.x > 0.8, vertex)
      end
    end
  end)

  it("lie on the plane with their top towards -Z", function()
    for _, vertex in ipairs(vertices(shapes.plane())) do
      assert.equal(vec3(0, 1, 0), vertex.normal)
      assert.equal(vertex.uv * 2 - 1, vertex.position.xz * { 1, -1 })
    end
  end)
end)

describe("shapes.surface", function()
  local function globe(u, v)
    assert(u >= 0 and u <= 1 and v >= 0 and v <= 1)
    return { sin(2 * pi * u) * sin(pi * v), -cos(pi * v), cos(2 * pi * u) * sin(pi * v) }
  end

  it("finds the normals of a sphere, at its seam and poles too", function()
    local shape = shapes.surface(globe, 8, 4)
    for _, vertex in ipairs(vertices(shape)) do
      local at_pole = vertex.uv.y % 1 == 0
      check(vertex.normal:distance(vertex.position) < (at_pole and 1e-2 or 1e-3), vertex)
    end
    assert.equal(2 * 8 * 4 - 2 * 8, #shape.indices // 3)
  end)

  it("takes the side of the normals that it is given as the outside", function()
    local shape = shapes.surface(function(u, v)
      return globe(u, v), -vec3(globe(u, v))
    end, 8, 4)
    assert.near(-volume(shapes.surface(globe, 8, 4)), volume(shape), 1e-5)
    assert.equal(-1, shape.tangent[4])
  end)

  it("says what is wrong with its arguments", function()
    assert_fails("takes a function", shapes.surface, {}, 1, 1)
    assert_fails("rows should be a whole number from 1", shapes.surface, globe, 4)
    assert_fails("the position at u = 0, v = 0", shapes.surface, math.max, 1, 1)
    assert_fails("segments should be a whole number from 3", shapes.sphere, 2.5)
    assert_fails("thickness should be a number above 0 and below 0.5", shapes.torus, 8, 1)
  end)
end)

describe("shapes.lathe", function()
  it("creases sharp corners, and ignores a repeated point", function()
    local shape = shapes.lathe({ { 0, 0 }, { 1, 0 }, { 1, 0 }, { 1, 1 } }, 4)
    assert.equal(4 * 5, #shape.position // 3)
    for _, vertex in ipairs(vertices(shape)) do
      check(vertex.normal.y == -1 or vertex.normal.y == 0, vertex)
    end
  end)

  it("is smooth across the axis, and where a profile closes", function()
    for _, arc in ipairs { { center = 0, angle = pi }, { center = 2, angle = 2 * pi } } do
      local profile = {}
      for i = 0, 16 do
        profile[i + 1] = { arc.center + sin(arc.angle * i / 16), -cos(arc.angle * i / 16) }
      end
      for _, vertex in ipairs(vertices(shapes.lathe(profile, 8))) do
        local center = (vertex.position * { 1, 0, 1 }):normalize() * arc.center
        check(vertex.normal:distance(vertex.position - center) < 1e-5, vertex)
      end
    end
  end)

  it("says what is wrong with a profile", function()
    assert_fails("at least two different", shapes.lathe, { { 1, 0 }, { 1, 0 } })
    assert_fails("point 1 should be { radius, y }", shapes.lathe, { 1, 0, 1, 1 })
    assert_fails("point 2 should be { radius, y }", shapes.lathe, { { 1, 0 }, { -1, 1 } })
  end)
end)
