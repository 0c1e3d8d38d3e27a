-- Reads one texture of an imported material: where its image is, and how it is sampled.
local maps = {}

---@class sl.ModelMap
---@field path? string relative to the model, with forward slashes
---@field bytes? string an image file that was embedded in the model
---@field uv 1|2
---@field channel? integer 1 to 4, for a map of single numbers
---@field wrap ("repeat"|"clamp"|"mirror")[] along u, then v
---@field filter "linear"|"nearest"
---@field mipmaps boolean

local WRAPS = { [0] = "repeat", "clamp", "mirror", "clamp" } -- by aiTextureMapMode
local GL_NEAREST, GL_LINEAR = 9728, 9729 -- glTF names its filters by OpenGL's numbers

---The last part of a path, in lower case, for comparing.
---@param path string
---@return string
function maps.file_name(path)
  return path:match("[^/\\]*$"):lower()
end

-- Raw BGRA texels, top row first, become a TGA file by gaining its header.
local function image_file(image, context)
  local bytes = context.blobs[image.data]
  if image.height == 0 then
    return bytes
  end
  local TRUE_COLOR, TOP_FIRST_WITH_ALPHA = 2, 0x28
  local size = string.pack("<I2I2", image.width, image.height)
  return string.pack("xxBc9", TRUE_COLOR, "")
    .. size
    .. string.char(32, TOP_FIRST_WITH_ALPHA)
    .. bytes
end

-- glTF refers to an embedded image as "*index". FBX uses the name of the file that it came from.
local function find_embedded(reference, images)
  local index = reference:match "^%*(%d+)$"
  if index then
    return images[tonumber(index) + 1]
  end
  local namesake
  for _, image in ipairs(images) do
    if image.name == reference then
      return image
    elseif maps.file_name(image.name) == maps.file_name(reference) then
      namesake = namesake or image
    end
  end
  return namesake
end

local function to_path(reference, is_uri, context)
  local path = reference:match("^%s*(.-)%s*$"):gsub("\\", "/")
  if is_uri then
    path = path:gsub("%%(%x%x)", function(hex)
      return string.char(tonumber(hex, 16))
    end)
  end
  -- A drive letter names a place on its author's computer, so look beside the model instead.
  path = path:match "^%a:.*/(.*)" or path
  return path:sub(1, 1) == "/" and path or (context.mtl_folder or "") .. path
end

local function is_transformed(transform)
  local u, v, scale_u, scale_v, rotation = table.unpack(transform or { 0, 0, 1, 1, 0 })
  return u ~= 0 or v ~= 0 or scale_u ~= 1 or scale_v ~= 1 or rotation ~= 0
end

---@param texture? table<string, any> the raw properties of one texture slot
---@param is_gltf boolean
---@param context sl.ModelContext
---@return sl.ModelMap?
function maps.read(texture, is_gltf, context)
  local reference = texture and texture["$tex.file"]
  if not texture or not reference or not reference:find "%S" then
    return nil
  end
  local minify = texture["$tex.mappingfiltermin"]
  local map = {
    uv = texture["$tex.uvwsrc"] == 1 and 2 or 1,
    wrap = {
      WRAPS[texture["$tex.mapmodeu"]] or "repeat",
      WRAPS[texture["$tex.mapmodev"]] or "repeat",
    },
    filter = texture["$tex.mappingfiltermag"] == GL_NEAREST and "nearest" or "linear",
    mipmaps = minify ~= GL_NEAREST and minify ~= GL_LINEAR,
  }
  local image = (not is_gltf or reference:find "^%*") and find_embedded(reference, context.images)
  if image and image.data then
    image.file = image.file or image_file(image, context) -- one copy, however many maps share it
    map.bytes = image.file
  else
    map.path = to_path(reference, is_gltf, context)
  end
  local label = map.path and ("the texture '%s'"):format(map.path) or "an embedded texture"
  if (texture["$tex.uvwsrc"] or 0) > 1 then
    context.warn("%s asks for a third set of uvs, but only two are loaded", label)
  end
  if is_transformed(texture["$tex.uvtrafo"]) then
    context.warn("%s is moved, scaled or rotated in its material, which is ignored", label)
  end
  return map
end

return maps
