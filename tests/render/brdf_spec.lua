-- BRDFs against brdf.csv, which was computed in float64 from the formulas, and Cycles' GGX albedo.
local sl = require "shadelua"
local stage = require "stage"
local support = require "support"
local near, vec3 = support.near, sl.vec3

local UP = vec3(0, 0, 1)

local function read_csv(path)
  local rows, names = {}, nil
  for line in io.lines(path) do
    local row = {}
    for cell in line:gmatch "[^,\r]+" do
      row[#row + 1] = cell
      row[names and names[#row] or #row] = tonumber(cell) or cell
    end
    rows[#rows + 1], names = names and row, names or row
  end
  return rows
end

local function at_angle(degrees, turn)
  local theta, phi = math.rad(degrees), math.rad(turn or 0)
  return vec3(math.sin(theta) * math.cos(phi), math.sin(theta) * math.sin(phi), math.cos(theta))
end

describe("sl.brdf", function()
  after_each(support.next_frame)

  it("matches the reference in every combination of terms", function()
    local rows = read_csv(support.root .. "/tests/render/brdf.csv")
    assert.equal(3 * 6 * 3 * 4, #rows)
    for _, row in ipairs(rows) do
      local value = sl.brdf({
        distribution = row.distribution,
        geometry = row.geometry,
        fresnel = row.fresnel,
        diffuse = row.diffuse,
      }):eval {
        n = UP,
        l = { row.lx, row.ly, row.lz },
        v = { row.vx, row.vy, row.vz },
        color = { row.r, row.g, row.b },
        roughness = row.roughness,
        metallic = row.metallic,
      }
      local name = table.concat(row, " ", 1, 4)
      near({ row.D, row.G }, { value.D, value.G }, 1e-6, 1e-3, name .. " D, G")
      near({ row.F_r, row.F_g, row.F_b }, value.F, 1e-6, 1e-3, name .. " F")
      near({ row.total_r, row.total_g, row.total_b }, value.total, 1e-6, 1e-3, name)
    end
  end)

  it("has the GGX albedo of Blender Cycles", function()
    if not support.corpus then
      return pending "SHADELUA_CORPUS is not set"
    end
    local asked, expected = {}, {}
    local table_path = support.corpus .. "/reference/ggx_albedo_smith_correlated.csv"
    for _, row in ipairs(read_csv(table_path)) do
      if row.roughness >= 0.2 then
        table.move({ row.roughness, row.cos_theta, 0, 0 }, 1, 4, #asked + 1, asked)
        expected[#expected + 1] = row.E
      end
    end
    assert.is_true(#expected >= 800)
    -- The half vector runs over a grid of slopes, which is stretched by alpha. It knows no GGX.
    local brdf = sl.brdf { fresnel = "none" }
    local shader = sl.gfx.shader {
      defines = brdf.defines,
      includes = brdf.includes,
      fragment = [[
        #include BRDF
        uniform sampler2D asked;
        out vec4 albedo;
        void main() {
          vec2 q = texelFetch(asked, ivec2(gl_FragCoord.x, 0), 0).xy;
          vec3 n = vec3(0, 0, 1), v = vec3(sqrt(1.0 - q.y * q.y), 0.0, q.y);
          float alpha = q.x * q.x, phi = gl_FragCoord.y / 64.0 * PI, sum = 0.0;
          for (int i = 0; i < 512; i++) {
            float t = (float(i) + 0.5) / 512.0 * PI / 2.0, theta = atan(alpha * tan(t));
            float dtheta = alpha / (cos(t) * cos(t) + alpha * alpha * sin(t) * sin(t));
            vec3 h = vec3(sin(theta) * vec2(cos(phi), sin(phi)), cos(theta)), l = reflect(-v, h);
            float f = brdf(n, l, v, Material(vec3(1.0), q.x, 1.0, 1.0)).r;
            sum += f * max(l.z, 0.0) * 4.0 * dot(v, h) * sin(theta) * dtheta;
          }
          albedo = vec4(sum * (PI / 2.0 / 512.0) * (2.0 * PI / 64.0));
        }
      ]],
    }
    local target = sl.gfx.framebuffer { color = "rgba32f", width = #expected, height = 64 }
    local uniforms = { asked = stage.texture(#expected, asked) }
    sl.gfx.draw { target = target, shader = shader, uniforms = uniforms }
    local slices, albedo = target.color[1]:read(), {}
    for i = 0, #slices // 4 - 1 do
      albedo[i % #expected + 1] = (albedo[i % #expected + 1] or 0) + slices[4 * i + 1]
    end
    near(expected, albedo, 0.01, 0, "albedo")
  end)

  it("gives the parts that make up the total", function()
    local l, v, color = at_angle(50), at_angle(30, 160), vec3(0.8, 0.4, 0.1)
    local value = sl.brdf():eval { l = l, v = v, color = color, roughness = 0.4 }
    near(color / math.pi, value.diffuse)
    near(value.D * value.G * value.F / (4 * l.z * v.z), value.specular, 0, 1e-4)
    near(stage.brdf(UP, l, v, { color = color, roughness = 0.4 }), value.total, 0, 1e-4)
  end)

  it("has the classic Phong and Blinn-Phong", function()
    local l, v, color = at_angle(40), at_angle(30, 180), vec3(0.8, 0.4, 0.1)
    local sample = { l = l, v = v, color = color }
    local function cosine(degrees)
      return math.cos(math.rad(degrees))
    end
    near(color + 0.5 * cosine(10) ^ 40 / l.z, sl.brdf("phong"):eval(sample).total, 0, 1e-3)
    near(color + 0.5 * cosine(5) ^ 40 / l.z, sl.brdf("blinn_phong"):eval(sample).total, 0, 1e-3)
    local tuned = sl.brdf { model = "phong", kd = 0.5, ks = 2, shininess = 80 }
    near(0.5 * color + 2 * cosine(10) ^ 80 / l.z, tuned:eval(sample).total, 0, 1e-3)
  end)

  it("is finite for mirrors, grazing angles and opposite directions", function()
    local directions = { UP, at_angle(89.999), at_angle(90), at_angle(90, 180), -UP }
    for _, terms in ipairs {
      {},
      { distribution = "beckmann", geometry = "cook_torrance", fresnel = "exact" },
      { distribution = "blinn_phong", geometry = "kelemen", diffuse = "oren_nayar" },
      { geometry = "neumann", diffuse = "burley" },
      { model = "phong" },
    } do
      local brdf = sl.brdf(terms)
      for i = 0, 5 * 5 * 4 - 1 do
        local l, v = directions[i // 4 % 5 + 1], directions[i // 20 + 1]
        local total = brdf:eval({ l = l, v = v, roughness = i % 2, metallic = i // 2 % 2 }).total
        assert(total.x >= 0 and total.x < math.huge, ("%s for %s, %s"):format(total, l, v))
      end
    end
  end)

  it("takes a single term from the user's GLSL", function()
    local brdf = sl.brdf {
      distribution = "uniform float k; float distribution(vec3 n, vec3 h, float a) { return k; }",
      geometry = "implicit",
      fresnel = "none",
      uniforms = { k = 3 },
    }
    local value = brdf:eval { l = at_angle(20), v = at_angle(60), metallic = 1, color = 0.5 }
    near({ 3, 3 * 0.5 / 4 }, { value.D, value.total.x })
  end)

  it("runs the user's file in eval, deferred and forward alike", function()
    local folder <close> = support.folder {
      ["mine.glsl"] = [[
        const float PI = 3.14159265;
        vec3 brdf(vec3 n, vec3 l, vec3 v, Material m) { return m.color * m.roughness / PI; }
      ]],
    }
    local brdf, expected = sl.brdf(folder.path .. "mine.glsl"), vec3(0.1, 0.2, 0.4) / math.pi
    near(expected, brdf:eval({ color = { 0.2, 0.4, 0.8 }, roughness = 0.5 }).total)
    local scene = sl.scene {
      lights = { { type = "directional" } },
      objects = { { mesh = "plane", material = { color = { 0.2, 0.4, 0.8 }, roughness = 0.5 } } },
    }
    for _, way in ipairs { "compact", "forward" } do
      near(expected, stage.rgb(stage.light(scene, way, { brdf = brdf })), 0, 0.005, way)
    end
  end)

  it("leaves the user names that the lighting shaders have too", function()
    local source = [[
      struct Surface { float shade; };
      uniform float base_color;
      const float uv = 0.5;
      vec3 brdf(vec3 n, vec3 l, vec3 v, Material m) { return vec3(Surface(uv).shade * base_color); }
    ]]
    local brdf = sl.brdf { model = source, uniforms = { base_color = 0.5 } }
    local scene = sl.scene { lights = { {} }, objects = { { mesh = "plane" } } }
    for _, way in ipairs { "compact", "forward" } do
      near(vec3(0.25), stage.rgb(stage.light(scene, way, { brdf = brdf })), 0, 0.005, way)
    end
  end)

  it("lets the user's file include the built-in terms", function()
    local brdf = sl.brdf [[
      #include "shadelua/brdf.glsl"
      vec3 brdf(vec3 n, vec3 l, vec3 v, Material m) { return 2.0 * Fd_lambert(n, l, v, m); }
    ]]
    near(vec3(1 / math.pi), brdf:eval({ color = 0.5 }).total)
    local scene = sl.scene { lights = { {} }, objects = { { mesh = "plane" } } }
    near(vec3(1.6 / math.pi), stage.rgb(stage.light(scene, "compact", { brdf = brdf })), 0, 0.005)
  end)

  it("suggests the nearest name", function()
    support.fails(function()
      sl.brdf { distribution = "beckman" }
    end, "beckmann", "ggx")
    support.fails(function()
      sl.brdf { frensel = "none" }
    end, "fresnel")
  end)
end)
