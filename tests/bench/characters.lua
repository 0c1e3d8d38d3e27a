-- A crowd of skinned models, each at its own time.
local gltf_file = require "gltf_file"
local measure = require "bench.measure"
local support = require "support"

local JOINTS, SIDES, KEYS = 20, 20, 31
local STEP = 2 / JOINTS -- metres from one joint to the next

local function append(list, ...)
  table.move({ ... }, 1, select("#", ...), #list + 1, list)
end

-- A tube with a ring of vertices at each joint, which four joints move.
local function add_tube()
  local positions, normals, joints, weights, indices = {}, {}, {}, {}, {}
  for i = 0, (JOINTS + 1) * SIDES - 1 do
    local ring, angle = i // SIDES, 2 * math.pi * i / SIDES
    local first, beside =
      math.min(math.max(ring - 2, 0), JOINTS - 4), ring * SIDES + (i + 1) % SIDES
    append(positions, 0.2 * math.cos(angle), ring * STEP, 0.2 * math.sin(angle))
    append(normals, math.cos(angle), 0, math.sin(angle))
    append(joints, first, first + 1, first + 2, first + 3)
    append(weights, 0.125, 0.375, 0.375, 0.125)
    if ring < JOINTS then
      append(indices, i, i + SIDES, beside, beside, i + SIDES, beside + SIDES)
    end
  end
  local file = gltf_file.new(positions)
  file.attributes.NORMAL = file:accessor("VEC3", normals)
  file.attributes.JOINTS_0 = file:accessor("VEC4", joints, { type = "u8" })
  file.attributes.WEIGHTS_0 = file:accessor("VEC4", weights)
  file.primitive.indices = file:accessor("SCALAR", indices, { type = "u16" })
  return file
end

-- Every joint has its own keys for its rotation, as in motion capture.
local function character()
  local file, joints, binds, channels = add_tube(), {}, {}, {}
  for i = 1, JOINTS do
    joints[i] = file:add(
      "nodes",
      { translation = { 0, STEP, 0 }, children = i < JOINTS and { i + 1 } or nil }
    )
    append(binds, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, -i * STEP, 0, 1)
    local times, rotations = {}, {}
    for key = 1, KEYS do
      times[key] = (key - 1) / (KEYS - 1)
      local half_angle = 0.03 * math.sin(2 * math.pi * times[key] + i / 8)
      append(rotations, 0, 0, math.sin(half_angle), math.cos(half_angle))
    end
    channels[i] = { i, "rotation", "LINEAR", times, rotations }
  end
  file.node.skin =
    file:add("skins", { joints = joints, inverseBindMatrices = file:accessor("MAT4", binds) })
  file:clip("sway", table.unpack(channels))
  return file:glb()
end

return function(row)
  local folder <close> = support.folder { ["a.glb"] = character() }
  local playing = measure.script("characters", folder.path .. "a.glb")
  local frames = measure.in_step {
    playing = playing,
    submitting = "GALLIUM_NOOP=1 " .. playing,
  }
  row(
    "100 animated characters, each of 20 joints and 800 triangles, with a shadow",
    ("%.0f ms in %d draws, of which Lua and submission take %.1f ms"):format(
      frames.playing[1] * 1e3,
      frames.playing[2],
      frames.submitting[1] * 1e3
    )
  )
end
