-- An option that takes a texture which a `sampler2D` can read.
local options = require "shadelua.options"

---@param ... string the types that it accepts: "texture", and "string" if a path will do
---@return sl.Option
local function picture(...)
  return options.checked(options.of_type(nil, ...), function(image)
    local is_odd = type(image) ~= "string" and (image.type ~= "2d" or image.format:find "i$")
    return is_odd and "it must be a 2d texture of colours"
  end)
end

return picture
