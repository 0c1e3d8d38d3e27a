-- sl.model: the meshes and materials of a model file.
local host = require "shadelua.host"
local load_model = require "shadelua.model.load"

---@param path string glTF, OBJ, PLY, STL, FBX or COLLADA
---@return sl.Model
local function model(path)
  return load_model(host.find(path))
end

return model
