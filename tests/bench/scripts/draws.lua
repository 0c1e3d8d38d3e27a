-- 10,000 draws, each with its own mat4 and vec4. The argument says how the tables come about.
local sl = require "shadelua"
local gfx = sl.gfx

local DRAWS, style = 10000, ...

local mesh = gfx.mesh { position = { 0, 0, 0, 0.01, 0, 0, 0, 0.01, 0 } }
local shader = gfx.shader {
  vertex = [[
    uniform mat4 model;
    in vec3 position;
    void main() { gl_Position = model * vec4(position, 1.0); }
  ]],
  fragment = "uniform vec4 tint; out vec4 color; void main() { color = tint; }",
}
local models, tints = {}, {}
for i = 1, DRAWS do
  models[i], tints[i] = sl.mat4.translate { i / DRAWS, 0, 0 }, sl.vec4(i / DRAWS, 0.5, 0.5, 1)
end

local uniforms = {}
local call = { shader = shader, mesh = mesh, uniforms = uniforms }

local function reused()
  for i = 1, DRAWS do
    uniforms.model, uniforms.tint = models[i], tints[i]
    gfx.draw(call)
  end
end

local function fresh()
  for i = 1, DRAWS do
    gfx.draw { shader = shader, mesh = mesh, uniforms = { model = models[i], tint = tints[i] } }
  end
end

local function lists()
  local model, tint = { sl.mat4():unpack() }, { 0, 0.5, 0.5, 1 }
  uniforms.model, uniforms.tint = model, tint
  for i = 1, DRAWS do
    model[13], tint[1] = i / DRAWS, i / DRAWS
    gfx.draw(call)
  end
end

local function garbage()
  collectgarbage "stop"
  local bytes = {}
  for i = 1, 9 do
    local before = collectgarbage "count"
    reused()
    bytes[i] = (collectgarbage "count" - before) * 1024 / DRAWS
  end
  table.sort(bytes)
  print(bytes[5])
end

return ({ reused = reused, fresh = fresh, lists = lists, garbage = garbage })[style]
