-- scripts/draws.lua in LÖVE, with its Transforms or with "lists".
-- Prints the median seconds of a frame.
local DRAWS, FRAMES = 10000, 101

local mesh, shader
local models, tints, times = {}, {}, {}

local function with_transforms()
  for i = 1, DRAWS do
    shader:send("model", models[i])
    shader:send("tint", tints[i])
    love.graphics.draw(mesh)
  end
end

local function with_lists()
  local model, tint = { 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1 }, { 0, 0.5, 0.5, 1 }
  for i = 1, DRAWS do
    model[4], tint[1] = i / DRAWS, i / DRAWS
    shader:send("model", model)
    shader:send("tint", tint)
    love.graphics.draw(mesh)
  end
end

local draw_all = arg[2] == "lists" and with_lists or with_transforms

function love.load()
  mesh = love.graphics.newMesh({ { 0, 0 }, { 0.01, 0 }, { 0, 0.01 } }, "triangles", "static")
  shader = love.graphics.newShader(
    "uniform vec4 tint; vec4 effect(vec4 c, Image t, vec2 uv, vec2 p) { return tint; }",
    "uniform mat4 model; vec4 position(mat4 m, vec4 p) { return model * p; }"
  )
  for i = 1, DRAWS do
    models[i], tints[i] = love.math.newTransform(i / DRAWS, 0), { i / DRAWS, 0.5, 0.5, 1 }
  end
end

function love.draw()
  local began = love.timer.getTime()
  love.graphics.setShader(shader)
  draw_all()
  times[#times + 1] = love.timer.getTime() - began
  if #times == FRAMES then
    table.sort(times)
    print(times[(FRAMES + 1) / 2])
    love.event.quit()
  end
end
