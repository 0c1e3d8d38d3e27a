-- Models through the whole pipeline: small ones in every format, and the viewer.
local program = require "program"
local sl = require "shadelua"
local stage = require "stage"
local support = require "support"
local near, rgb, facing = support.near, stage.rgb, stage.facing

-- The same square, from (0, 0) to (2, 2) and facing +Z.
local SQUARES = {
  obj = "v 0 0 0\nv 2 0 0\nv 2 2 0\nv 0 2 0\nf 1 2 3 4\n",
  ply = "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\n"
    .. "property float z\nelement face 1\nproperty list uchar int vertex_indices\nend_header\n"
    .. "0 0 0\n2 0 0\n2 2 0\n0 2 0\n4 0 1 2 3\n",
  stl = ("\0"):rep(80)
    .. string.pack("<I4", 2)
    .. string.pack("<" .. ("f"):rep(12) .. "xx", 0, 0, 1, 0, 0, 0, 2, 0, 0, 2, 2, 0)
    .. string.pack("<" .. ("f"):rep(12) .. "xx", 0, 0, 1, 0, 0, 0, 2, 2, 0, 0, 2, 0),
  dae = [[<?xml version="1.0"?>
    <COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
    <asset><up_axis>Z_UP</up_axis></asset>
    <library_geometries><geometry id="g"><mesh>
      <source id="p"><float_array id="a" count="12">0 0 0 2 0 0 2 0 2 0 0 2</float_array>
        <technique_common><accessor source="#a" count="4" stride="3"><param name="X" type="float"/>
        <param name="Y" type="float"/><param name="Z" type="float"/></accessor></technique_common>
      </source>
      <vertices id="v"><input semantic="POSITION" source="#p"/></vertices>
      <triangles count="2"><input semantic="VERTEX" source="#v" offset="0"/><p>0 1 2 0 2 3</p>
      </triangles>
    </mesh></geometry></library_geometries>
    <library_visual_scenes><visual_scene id="s"><node><instance_geometry url="#g"/></node>
    </visual_scene></library_visual_scenes>
    <scene><instance_visual_scene url="#s"/></scene></COLLADA>]],
  fbx = [[; FBX 7.4.0 project file
    FBXHeaderExtension:  { FBXVersion: 7400
    }
    GlobalSettings:  { Properties70:  {
      P: "UnitScaleFactor", "double", "Number", "",100
      P: "UpAxis", "int", "Integer", "",2
      P: "UpAxisSign", "int", "Integer", "",1
      P: "FrontAxis", "int", "Integer", "",1
      P: "FrontAxisSign", "int", "Integer", "",-1
      P: "CoordAxis", "int", "Integer", "",0
      P: "CoordAxisSign", "int", "Integer", "",1
    } }
    Objects:  {
      Geometry: 1, "Geometry::square", "Mesh" {
        Vertices: *12 { a: 0,0,0,2,0,0,2,0,2,0,0,2
        }
        PolygonVertexIndex: *4 { a: 0,1,2,-4
        }
      }
      Model: 2, "Model::square", "Mesh" {
      }
    }
    Connections:  {
      C: "OO",1,2
      C: "OO",2,0
    }
  ]],
}

-- A glTF of that square, with its top right corner at uv (1, 0) and at (3, -2) in a second set.
local function gltf(node, material, sampler)
  local floats = { 0, 0, 0, 2, 0, 0, 0, 2, 0, 2, 2, 0, 0, 1, 1, 1, 0, 0, 1, 0 }
  table.move({ 0, 1, 3, 1, 0, -2, 3, -2 }, 1, 8, #floats + 1, floats)
  local json = [[{
    "asset": { "version": "2.0" }, "scene": 0, "scenes": [{ "nodes": [0] }],
    "nodes": [{ "mesh": 0 %s }], "materials": [{ "name": "m", %s }],
    "meshes": [{ "primitives": [{ "mode": 5, "material": 0,
      "attributes": { "POSITION": 0, "TEXCOORD_0": 1, "TEXCOORD_1": 2 } }] }],
    "textures": [{ "source": 0, "sampler": 0 }], "images": [{ "uri": "ramp.png" }],
    "samplers": [{ "magFilter": 9728, "minFilter": 9728 %s }],
    "buffers": [{ "uri": "a.bin", "byteLength": 112 }],
    "bufferViews": [{ "buffer": 0, "byteLength": 112 }],
    "accessors": [
      { "bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC3",
        "min": [0, 0, 0], "max": [2, 2, 0] },
      { "bufferView": 0, "byteOffset": 48, "componentType": 5126, "count": 4, "type": "VEC2" },
      { "bufferView": 0, "byteOffset": 80, "componentType": 5126, "count": 4, "type": "VEC2" }]
  }]]
  local folder = support.folder {
    ["a.gltf"] = json:format(node, material, sampler or ""),
    ["a.bin"] = string.pack("<" .. ("f"):rep(#floats), table.unpack(floats)),
  }
  stage.texture(2, { 0, 0, 0, 1, 1, 1, 1, 1 }, { format = "rgba8" }):save(folder.path .. "ramp.png")
  return folder
end

-- The reds along the middle row, in six even steps.
local function stripes(folder)
  local image, result = stage.light((facing(folder.path .. "a.gltf"))), {}
  for i = 1, 6 do
    result[i] = rgb(image, 11 * i - 6, 32).x
  end
  return result
end

describe("a model", function()
  after_each(support.next_frame)

  for extension, bytes in pairs(SQUARES) do
    it("in " .. extension .. " stands upright, with normals", function()
      local folder <close> = support.folder { ["a." .. extension] = bytes }
      local scene, model = facing(folder.path .. "a." .. extension)
      assert.equal(2, model.triangles)
      near({ 2, 2, 0 }, model.bounds.max)
      near({ 0, 0, 1 }, rgb(stage.gbuffer(scene):view "normal"), 1e-3)
    end)
  end

  it("in glTF keeps its front under a mirroring node", function()
    local textured = '"pbrMetallicRoughness": { "baseColorTexture": { "index": 0 } }'
    local plain <close> = gltf("", textured)
    local mirrored <close> = gltf(', "scale": [-1, 1, 1]', textured)
    near({ 0, 0, 0, 1, 1, 1 }, stripes(plain), 1e-3)
    near({ 1, 1, 1, 0, 0, 0 }, stripes(mirrored), 1e-3)
  end)

  it("in glTF reads its second uvs through each wrap mode", function()
    local second = '"pbrMetallicRoughness": { "baseColorTexture": { "index": 0, "texCoord": 1 } }'
    for wrap, expected in pairs {
      [10497] = { 0, 1, 0, 1, 0, 1 },
      [33648] = { 0, 1, 1, 0, 0, 1 },
      [33071] = { 0, 1, 1, 1, 1, 1 },
    } do
      local folder <close> = gltf("", second, ', "wrapS": ' .. wrap)
      near(expected, stripes(folder), 1e-3, 0, tostring(wrap))
    end
  end)

  it("in glTF has a back only if it is double-sided", function()
    for sided, expected in pairs { [true] = -1, [false] = 0 } do
      local folder <close> = gltf("", '"doubleSided": ' .. tostring(sided))
      local scene = facing(folder.path .. "a.gltf", { 0, 0, -1 })
      near(expected, rgb(stage.gbuffer(scene):view "normal").z, 1e-3)
    end
  end)

  it("takes the object's material over its own", function()
    local folder <close> = support.folder { ["a.obj"] = SQUARES.obj }
    local scene = facing(folder.path .. "a.obj")
    scene.objects[1].material = { color = { 0, 1, 0 }, opacity = 0.5 }
    near({ 0, 0.5, 0 }, rgb(stage.light(scene)), 1e-3)
  end)

  it("is framed and lit by the viewer at any size, and a missing texture is a warning", function()
    local folder <close> = support.folder { ["a.mtl"] = "newmtl m\nKd 1 1 1\nmap_Kd gone.png\n" }
    for _, size in ipairs { "2e-4", "2e5" } do
      local square = SQUARES.obj:gsub("\nf.*", ""):gsub("2", size)
      folder:write("a.obj", "mtllib a.mtl\nusemtl m\n" .. square .. "\nf 1 2 3 4\n")
      program.expect(folder:run("a.obj", "-o", "out.png", "--size", "64x48"), 0, "gone.png")
      local image, lit = sl.gfx.texture(folder.path .. "out.png"):read(), 0
      for i = 0, 64 * 48 - 1 do
        local x, y, is_lit = i % 64, i // 64, image[4 * i + 1] > 0.6
        assert(not is_lit or x % 63 > 0 and y % 47 > 0, "the model touches the edge")
        lit = lit + (is_lit and 1 or 0)
      end
      assert.is_true(lit > 64 * 48 / 4)
    end
  end)
end)
