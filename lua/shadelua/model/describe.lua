-- Turns the model importer's output into meshes, instances and materials. Vertex data stays packed.
local maps = require "shadelua.model.maps"
local material = require "shadelua.model.material"

---Attributes are packed float32. Indices are packed uint32 and count from 0.
---@class sl.ModelMesh
---@field position string
---@field normal string
---@field uv? string
---@field uv2? string
---@field tangent? string four floats a vertex; cross(normal, xyz) * w is the way that v grows
---@field color? string four floats a vertex
---@field indices string
---@field triangles integer
---@field min number[]
---@field max number[]
---@field material integer

---@class sl.ModelInstance
---@field mesh integer
---@field matrix number[] from the mesh's space to the model's, column by column
---@field name? string

---@class sl.ModelDescription
---@field meshes sl.ModelMesh[]
---@field instances sl.ModelInstance[]
---@field materials sl.ModelMaterial[]
---@field bounds { min: number[], max: number[] }
---@field triangles integer of all instances together
---@field warnings string[]

---What reading a material needs to know about the rest of the model.
---@class sl.ModelContext
---@field blobs string[] which the header refers to by their places
---@field warn fun(format: string, ...: any)
---@field images table[] the embedded images, as the importer reports them
---@field mtl_folder? string the MTL's folder from the model's, if one was read; "" or ends in "/"

local BLOBS = { "position", "normal", "uv", "uv2", "tangent", "color", "indices" }
local TRIANGLE_BYTES = 12

local function folder_of(path)
  return path:match "^.*[/\\]" or ""
end

local function relative_to(folder, path)
  return path:sub(1, #folder) == folder and path:sub(#folder + 1) or path
end

local function warn_of_letter_case(reads, context)
  local folder = folder_of(reads[1].path)
  for _, file in ipairs(reads) do
    if file.respelled then
      local asked, actual = relative_to(folder, file.path), relative_to(folder, file.respelled)
      context.warn("'%s' was loaded as '%s', which differs in letter case", asked, actual)
    end
  end
end

-- All that an OBJ reads after itself are MTLs. Returns the folder of the first that opened.
local function review_mtls(reads, context)
  local folder = folder_of(reads[1].path)
  local mtl_folder, missed
  local opened = {}
  for index = 2, #reads do
    local file = reads[index]
    if file.problem then
      missed = missed or file -- Assimp goes on to guess, so only the first name is the user's own
    else
      opened[maps.file_name(file.path)] = true
      mtl_folder = mtl_folder or folder_of(relative_to(folder, file.respelled or file.path))
    end
  end
  if missed and not opened[maps.file_name(missed.path)] then
    context.warn("the material file '%s' %s", relative_to(folder, missed.path), missed.problem)
  end
  return mtl_folder
end

-- Returns a function that takes Assimp's index of an item, adds the item to `list` on first use and
-- gives its place there. What is never used is left out, so its textures are never loaded.
local function on_first_use(list, make)
  local places = {}
  return function(index)
    if not places[index] then
      list[#list + 1] = make(index + 1)
      places[index] = #list
    end
    return places[index]
  end
end

local function read_mesh(entry, context, material_place)
  local mesh = { min = entry.min, max = entry.max, material = material_place(entry.material) }
  for _, name in ipairs(BLOBS) do
    mesh[name] = context.blobs[entry[name]]
  end
  mesh.triangles = #mesh.indices // TRIANGLE_BYTES
  return mesh
end

local function grow(bounds, box)
  for axis = 1, 3 do
    bounds.min[axis] = math.min(bounds.min[axis] or math.huge, box.min[axis])
    bounds.max[axis] = math.max(bounds.max[axis] or -math.huge, box.max[axis])
  end
end

local function new_context(header, blobs, warnings)
  local context, warned = { images = header.images or {}, blobs = blobs }, {}
  function context.warn(format, ...)
    local text = format:format(...)
    if not warned[text] then
      warned[text] = true
      warnings[#warnings + 1] = text
    end
  end
  return context
end

---@param header table it must have no `error`
---@param blobs string[]
---@return sl.ModelDescription
local function describe(header, blobs)
  local model = { meshes = {}, instances = {}, materials = {}, triangles = 0, warnings = {} }
  model.bounds = { min = {}, max = {} }
  local context = new_context(header, blobs, model.warnings)
  warn_of_letter_case(header.reads, context)
  if header.reads[1].path:lower():find "%.obj$" then
    context.mtl_folder = review_mtls(header.reads, context)
  end

  local material_place = on_first_use(model.materials, function(index)
    return material(header.materials[index], index == #header.materials, context)
  end)
  local mesh_place = on_first_use(model.meshes, function(index)
    return read_mesh(header.meshes[index], context, material_place)
  end)
  for index, entry in ipairs(header.instances) do
    local mesh = mesh_place(entry.mesh)
    local name = entry.name ~= "" and entry.name or nil
    model.instances[index] = { mesh = mesh, matrix = entry.matrix, name = name }
    model.triangles = model.triangles + model.meshes[mesh].triangles
    grow(model.bounds, entry)
  end
  return model
end

return describe
