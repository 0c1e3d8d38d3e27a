-- Turns Assimp's raw material properties, from glTF or a Phong format, into metallic and roughness.
local maps = require "shadelua.model.maps"

---Each factor multiplies its map, as in glTF.
---@class sl.ModelMaterial
---@field name string
---@field color number[] linear RGB
---@field opacity number multiplies the colour map's alpha and the opacity map
---@field roughness number
---@field metallic number
---@field specular number 1 is an f0 of 0.04
---@field emissive number[] linear RGB
---@field alpha_mode "opaque"|"mask"|"blend"
---@field alpha_cutoff number
---@field double_sided boolean
---@field normal_scale number
---@field occlusion_strength number
---@field maps table<string, sl.ModelMap>

-- aiTextureType. Slot 0 holds the properties that belong to no texture.
local SLOT = {
  diffuse = 1,
  specular = 2,
  emissive = 4,
  height = 5,
  normals = 6,
  opacity = 8,
  lightmap = 10,
  base_color = 12,
  normal_camera = 13,
  emission_color = 14,
  metalness = 15,
  roughness = 16,
  occlusion = 17,
  unknown = 18,
}
local FLOAT, DOUBLE, STRING = 1, 2, 3 -- aiPropertyTypeInfo; the rest are integers, enums and bools
local ALPHA_MODES = { MASK = "mask", BLEND = "blend" }
local ASSIMP_MISSING_KD = string.unpack("f", string.pack("f", 0.6))

local function decode(kind, bytes)
  if kind == STRING then
    return (string.unpack("s4", bytes))
  elseif kind ~= FLOAT and kind ~= DOUBLE then
    return #bytes >= 4 and string.unpack("i4", bytes) or bytes:byte()
  end
  local format = kind == FLOAT and "f" or "d"
  local numbers = {}
  for at = 1, #bytes, string.packsize(format) do
    local number = string.unpack(format, bytes, at)
    numbers[#numbers + 1] = math.abs(number) < math.huge and number or 0
  end
  return #numbers == 1 and numbers[1] or numbers
end

-- Returns slots[slot][key]. Only the bottom layer of a layered texture is kept.
local function read_slots(properties, context)
  local slots = { [0] = {} }
  for _, property in ipairs(properties) do
    if property.layer == 0 and property.value then
      slots[property.slot] = slots[property.slot] or {}
      slots[property.slot][property.key] = decode(property.type, context.blobs[property.value])
    end
  end
  return slots
end

local function unit(value)
  return math.min(math.max(value, 0), 1)
end

local function rgb(color, scale)
  color, scale = color or { 0, 0, 0 }, scale or 1
  return { color[1] * scale, color[2] * scale, color[3] * scale }
end

local function brightest(color)
  return math.max(table.unpack(color))
end

local function with_channel(map, channel)
  if map then
    map.channel = channel
  end
  return map
end

local function light_grey_dielectric(name)
  return {
    name = name or "",
    color = { 0.8, 0.8, 0.8 },
    opacity = 1,
    roughness = 0.5,
    metallic = 0,
    specular = 1,
    emissive = { 0, 0, 0 },
    alpha_mode = "opaque",
    alpha_cutoff = 0.5,
    double_sided = true,
    normal_scale = 1,
    occlusion_strength = 1,
    maps = {},
  }
end

-- Assimp has filled in the specification's defaults.
local function apply_gltf(material, slots, context)
  local function map(slot, channel)
    return with_channel(maps.read(slots[slot], true, context), channel)
  end
  local raw = slots[0]
  material.color = rgb(raw["$clr.diffuse"])
  material.opacity = unit(raw["$clr.diffuse"][4])
  material.roughness = unit(raw["$mat.roughnessFactor"])
  material.metallic = unit(raw["$mat.metallicFactor"])
  material.emissive = rgb(raw["$clr.emissive"], raw["$mat.emissiveIntensity"])
  material.alpha_mode = ALPHA_MODES[raw["$mat.gltf.alphaMode"]] or "opaque"
  material.alpha_cutoff = raw["$mat.gltf.alphaCutoff"]
  material.double_sided = raw["$mat.twosided"] ~= 0
  material.normal_scale = (slots[SLOT.normals] or {})["$tex.scale"] or 1
  material.occlusion_strength = (slots[SLOT.lightmap] or {})["$tex.strength"] or 1
  local packed = slots[SLOT.roughness] and SLOT.roughness or SLOT.unknown -- varies with the version
  material.maps.color = map(SLOT.diffuse)
  material.maps.normal = map(SLOT.normals)
  material.maps.emissive = map(SLOT.emissive)
  material.maps.occlusion = map(SLOT.lightmap, 1)
  material.maps.roughness = map(packed, 2)
  material.maps.metallic = map(packed, 3)
  if raw["$mat.glossinessFactor"] then -- the older specular-glossiness model, roughly
    material.roughness, material.metallic = unit(1 - raw["$mat.glossinessFactor"]), 0
  end
end

-- Blender writes normal maps as `map_Bump`, which was meant for heights. Only the name tells which.
local function is_height_map(texture)
  local name = maps.file_name(texture["$tex.file"] or "")
  local says_normal = name:find "norm" or name:find "nrm" or name:find "ddn"
  return not says_normal and (name:find "bump" or name:find "height" or name:find "disp")
end

local function apply_phong_maps(material, slots, context)
  local function map(texture, channel)
    return with_channel(maps.read(texture, false, context), channel)
  end
  local normal, bump = slots[SLOT.normals] or slots[SLOT.normal_camera], slots[SLOT.height]
  if not normal and bump and is_height_map(bump) then
    context.warn(
      "'%s' is named like a height map, and only normal maps are used",
      bump["$tex.file"]
    )
  else
    normal = normal or bump
  end
  local color, opacity = slots[SLOT.base_color] or slots[SLOT.diffuse], slots[SLOT.opacity]
  material.normal_scale = normal and normal["$tex.bumpmult"] or 1
  material.maps.color = map(color)
  material.maps.normal = map(normal)
  material.maps.emissive = map(slots[SLOT.emission_color] or slots[SLOT.emissive])
  material.maps.specular = map(slots[SLOT.specular], 1)
  material.maps.roughness = map(slots[SLOT.roughness], 1)
  material.maps.metallic = map(slots[SLOT.metalness], 1)
  material.maps.occlusion = map(slots[SLOT.occlusion], 1)
  -- Naming the colour map again asks for its alpha, which counts already.
  if opacity and not (color and color["$tex.file"] == opacity["$tex.file"]) then
    material.maps.opacity = map(opacity, 1)
  end
  material.alpha_mode = opacity and "mask" or "opaque"
end

-- A Blinn-Phong exponent is 2 / alpha^2 - 2, and alpha is roughness^2.
local function roughness_of(shininess)
  return (2 / (math.max(shininess, 0) + 2)) ^ 0.25
end

local function apply_phong(material, raw)
  local illum = raw["$mat.illum"] -- only an MTL has it
  local specular = rgb(raw["$clr.specular"], raw["$mat.shinpercent"])
  local diffuse = raw["$clr.base"] or raw["$clr.diffuse"]
  material.color = diffuse and rgb(diffuse) or material.color
  material.emissive = rgb(raw["$clr.emissive"])
  material.metallic = unit(raw["$mat.metallicFactor"] or 0)
  material.specular = unit(2 * brightest(specular)) -- exporters write 0.5 for an ordinary surface
  material.roughness = roughness_of(raw["$mat.shininess"] or 0)
  -- For a plain FBX material, Assimp makes up a roughness by another formula.
  if raw["$mat.roughnessFactor"] and (illum or raw["$mat.metallicFactor"]) then
    material.roughness = unit(raw["$mat.roughnessFactor"])
    material.specular = material.specular > 0 and material.specular or 1
  end
  local is_mirror = illum and illum >= 3 and illum <= 9 and brightest(specular) > 0
  if is_mirror and brightest(material.color) < 0.05 and not material.maps.color then
    material.color, material.metallic = specular, 1
  end
  -- Exporters disagree on whether 0 is clear or opaque, and nobody models what cannot be seen.
  local opacity = raw["$mat.opacity"] or 1
  if opacity > 0 and opacity < 1 then
    material.opacity, material.alpha_mode = opacity, "blend"
  end
end

-- In these formats a map stands in for its factor. Only a Kd or Ke that an MTL states tints one.
local function let_maps_through(material, is_mtl)
  for _, name in ipairs { "color", "emissive" } do
    local level = brightest(material[name])
    if material.maps[name] and (not is_mtl or level == 0 or level == ASSIMP_MISSING_KD) then
      material[name] = { 1, 1, 1 }
    end
  end
  for _, name in ipairs { "roughness", "metallic", "specular" } do
    material[name] = material.maps[name] and 1 or material[name]
  end
end

---@param properties table[] as the importer reports them
---@param is_last boolean whether no material follows; Assimp puts glTF's default one there
---@param context sl.ModelContext
---@return sl.ModelMaterial
local function read_material(properties, is_last, context)
  local slots = read_slots(properties, context)
  local raw = slots[0]
  local name, is_mtl = raw["?mat.name"], raw["$mat.illum"] ~= nil
  local material = light_grey_dielectric(name)
  if raw["$mat.gltf.alphaMode"] then
    material.double_sided = false
    if name or not is_last then
      apply_gltf(material, slots, context)
    end
    return material
  end
  local is_placeholder = name == "DefaultMaterial"
    or not (name or raw["$mat.shininess"])
    or (is_mtl and not context.mtl_folder)
  apply_phong_maps(material, slots, context)
  if not is_placeholder then
    apply_phong(material, raw)
  end
  let_maps_through(material, is_mtl)
  return material
end

return read_material
