-- sl.options: the one way to read a table of options. It checks each key and value, and fills in
-- the defaults.
--
--   local settings = sl.options("my_blur", given, { sigma = sl.options.number(2, 0, 500) })
local app = require "shadelua.app"
local faults = require "shadelua.options.faults"
local interface = require "shadelua.options.interface"

---Checks a table of options against the keys of the other tables, and fills in their defaults.
---@class sl.options
---What an option's `read` returns for a value that is not the thing `wanted`.
---@field refuse fun(value: any, wanted: string): nil, sl.Fault
---Prepares a module's function or table, so that its errors name the line of the calling script.
---@field module fun(name: string, members: any, lazy?: string[]): any
---Makes a table of methods the metatable of a type with this name.
---@field class fun(name: string, variable: string, methods: table): table
---@overload fun(name: string, given: table?, ...: table<string, any>): table
local options = {
  refuse = faults.refuse,
  module = interface.module,
  class = interface.class,
}

local function message_of(format, ...)
  app.expect(format, "string", "a message")
  local fits, message = pcall(string.format, format, ...)
  return fits and message or app.fail("the message %q does not fit its values: %s", format, message)
end

---Raises an error at the line of the user's file that is running.
---@param format string
---@param ... any for `string.format`
function options.fail(format, ...)
  app.fail("%s", message_of(format, ...))
end

---Prints a warning at that line, once for each load.
---@param format string
---@param ... any
function options.warn(format, ...)
  app.warn("%s", message_of(format, ...))
end

---@class sl.Option
---@field default any
---@field read fun(value: any): any, sl.Fault? gives the value to use, or nil and the fault
local Option = { __name = "option" }

local LARGEST = 3e38 -- what a shader's float can hold
local refuse = faults.refuse

---An option that a function of your own reads and checks.
---@param default any
---@param read fun(value: any): any, sl.Fault?
---@return sl.Option
function options.custom(default, read)
  return setmetatable({ default = default, read = read }, Option)
end

local function range(noun, min, max)
  if min and max then
    return ("%s from %g to %g"):format(noun, min, max)
  end
  return min and ("%s of %g or more"):format(noun, min) or noun
end

---An option that is a finite number, perhaps within a range.
---@param default? number
---@param min? number
---@param max? number
---@return sl.Option
function options.number(default, min, max)
  local low, high = min or -LARGEST, max or LARGEST
  return options.custom(default, function(value)
    if type(value) == "number" and value >= low and value <= high then
      return value
    end
    return refuse(value, range("a number", min, max))
  end)
end

---An option that is a whole number within a range.
---@param default? integer
---@param min integer
---@param max integer
---@return sl.Option
function options.integer(default, min, max)
  return options.custom(default, function(value)
    local whole = type(value) == "number" and math.tointeger(value)
    if whole and whole >= min and whole <= max then
      return whole
    end
    return refuse(value, range("a whole number", min, max))
  end)
end

---A value of one of these types, such as "boolean", "texture" or "G-buffer"; with none, any value.
---@param default any
---@param ... string
---@return sl.Option
function options.of_type(default, ...)
  local wanted, accepts = "a " .. table.concat({ ... }, " or a "), {}
  for _, kind in ipairs { ... } do
    accepts[kind] = true
  end
  return options.custom(default, function(value)
    if accepts[app.type(value)] or not next(accepts) then
      return value
    end
    return refuse(value, wanted)
  end)
end

---An option that is one of these names.
---@param default? string
---@param choices string[]
---@return sl.Option
function options.choice(default, choices)
  return options.custom(default, function(value)
    for _, choice in ipairs(choices) do
      if choice == value then
        return value
      end
    end
    return faults.unknown_choice(value, choices)
  end)
end

local function fits_float(value)
  return type(value) == "number" and value >= -LARGEST and value <= LARGEST
end

local function is_vector(value, size)
  if not (type(value) == "table" or app.type(value):find "^vec") or #value ~= size then
    return false
  end
  for i = 1, size do
    if not fits_float(value[i]) then
      return false
    end
  end
  return true
end

---A list or a vector, read as a vector of its own.
---@param default? number[]|number
---@param size 2|3|4
---@param spread? boolean whether one number may stand for all
---@return sl.Option
function options.vector(default, size, spread)
  local kind = "vec" .. size
  local make = app.math[kind]
  return options.custom(default and make(default), function(value)
    local is_short_vector = app.type(value) == kind and value:length() <= LARGEST -- a quick test
    if is_short_vector or spread and fits_float(value) or is_vector(value, size) then
      return make(value)
    end
    return refuse(value, (spread and "one or %d numbers" or "%d numbers"):format(size))
  end)
end

-- Numbers above 1 are right for what gives light, so only whole numbers that look like a colour
-- picker's are suspect. A grey needs to be brighter for that.
local function warn_of_bytes(color)
  local r, g, b = color:unpack()
  local most = math.max(r, g, b)
  local is_whole = r % 1 == 0 and g % 1 == 0 and b % 1 == 0 and math.min(r, g, b) >= 0
  if is_whole and most <= 255 and (most >= 128 or r ~= g or g ~= b) then
    local message = 'colours run from 0 to 1, not to 255: for { %d, %d, %d }, write "#%02x%02x%02x"'
    app.warn(message, r, g, b, r, g, b)
  end
end

local function read_color(value, least_byte)
  if app.is_hex(value) then
    return app.math.vec3(app.hex_to_linear(value))
  elseif fits_float(value) then
    return app.math.vec3(value)
  elseif is_vector(value, 3) then
    local color = app.math.vec3(value)
    if math.max(color:unpack()) >= least_byte then
      warn_of_bytes(color)
    end
    return color
  end
  return refuse(value, 'a colour, as "#rrggbb" or three numbers')
end

---Text is sRGB and numbers are linear. Either is read as a linear `vec3`.
---@param default? string|number|number[]
---@param is_radiance? boolean whether large numbers are usual, so that only 255 gets a warning
---@return sl.Option
function options.color(default, is_radiance)
  local function read(value)
    return read_color(value, is_radiance and 255 or 16)
  end
  return options.custom(default and read(default), read)
end

---A texture that a `sampler2D` can read.
---@param may_be_path? boolean whether a string will do too
---@return sl.Option
function options.picture(may_be_path)
  local kind = may_be_path and options.of_type(nil, "string", "texture")
    or options.of_type(nil, "texture")
  return options.custom(nil, function(image)
    if app.type(image) ~= "texture" or image.type == "2d" and not image.format:find "i$" then
      return kind.read(image)
    end
    return nil,
      function(name)
        local message = "%s must be a 2d texture of colours, not a %s texture of format %s"
        return message:format(name, image.type, image.format)
      end
  end)
end

---A path from the calling file, or source text. It is read as a value for `includes`.
---@param provides? string the function that it has to define
---@return sl.Option
function options.glsl(provides)
  return options.custom(nil, function(source)
    if type(source) ~= "string" then
      return refuse(source, "a path or GLSL")
    end
    return { source, folder = app.calling_folder(), provides = provides }
  end)
end

-- Vectors and lists are copied, since the script may go on to change its own.
local function copy_uniform(value, depth)
  local kind = app.type(value)
  if app.is_hex(value) then
    return read_color(value)
  elseif kind:find "^vec%d$" or kind:find "^mat%d$" then
    return app.math[kind](value)
  elseif kind ~= "table" or depth > 8 then
    return value
  end
  local copy = {}
  for key, item in pairs(value) do
    copy[key] = copy_uniform(item, depth + 1)
  end
  return copy
end

---The user's own uniforms, read as a copy in which each "#rrggbb" is a linear `vec3`.
---@return sl.Option
function options.uniforms()
  return options.custom({}, function(uniforms)
    if type(uniforms) ~= "table" then
      return refuse(uniforms, "a table")
    end
    return copy_uniform(uniforms, 0)
  end)
end

---An option that is a list, with each item read by `item`.
---@param item sl.Option
---@return sl.Option
function options.list(item)
  return options.custom({}, function(given)
    if type(given) ~= "table" or given[1] == nil and next(given) ~= nil then
      return refuse(given, "a list")
    end
    local result = {}
    for i = 1, #given do
      local value, fault = item.read(given[i])
      if fault then
        return faults.inside(fault, i)
      end
      result[i] = value
    end
    return result
  end)
end

---The order of `pairs` changes from run to run, and must not reach a pixel or a message.
---@generic K
---@param map table<K, any>
---@return K[]
function options.sorted_keys(map)
  local keys = {}
  for key in pairs(map) do
    keys[#keys + 1] = key
  end
  table.sort(keys, function(a, b)
    return tostring(a) < tostring(b)
  end)
  return keys
end

-- A plain default stands for any value of its own type.
local function as_option(default)
  local kind = app.type(default)
  if kind == "option" then
    return default
  elseif kind == "number" then
    return options.number(default)
  elseif kind:find "^vec%d$" then
    return options.vector(default, #default)
  elseif kind == "table" and #default >= 2 and #default <= 4 then
    return options.of_type(default, "table", "vec" .. #default)
  end
  return options.of_type(default, kind)
end

local function first_fault(fields, given)
  for _, key in ipairs(options.sorted_keys(given)) do
    if not fields[key] then
      return faults.unknown_key(key, options.sorted_keys(fields))
    end
    local _, fault = fields[key].read(given[key])
    if fault then
      return faults.inside(fault, key)
    end
  end
end

---A table with the keys of these tables. What is left out has its default, through a metatable.
---@param ... table<string, any> for each key, an option or a plain default
---@return sl.Option
function options.record(...)
  local fields, defaults = {}, {}
  for _, some_fields in ipairs { ... } do
    for key, field in pairs(some_fields) do
      fields[key] = getmetatable(field) == Option and field or as_option(field)
      defaults[key] = fields[key].default
    end
  end
  local with_defaults = { __index = defaults }
  return options.custom(setmetatable({}, with_defaults), function(given)
    if type(given) ~= "table" then
      return refuse(given, "a table")
    end
    local result = {}
    for key, value in pairs(given) do
      local field = fields[key]
      result[key] = field and field.read(value)
      if result[key] == nil then
        return first_fault(fields, given)
      end
    end
    setmetatable(result, with_defaults)
    return result
  end)
end

---`option`, or `true` for its default, or `false` for none.
---@param option sl.Option
---@param on? boolean when it is left out
---@return sl.Option
function options.switch(option, on)
  return options.custom(on and option.default or false, function(value)
    if type(value) == "boolean" then
      return value and option.default
    end
    return option.read(value)
  end)
end

---`option`, with a test of the whole value.
---@param option sl.Option
---@param test fun(value: any): string|false|nil gives what is wrong
---@return sl.Option
function options.checked(option, test)
  return options.custom(option.default, function(given)
    local value, fault = option.read(given)
    local problem = not fault and test(value)
    if problem then
      return nil, function(name)
        return name .. ": " .. problem
      end
    end
    return value, fault
  end)
end

---Reads one value, or raises its fault.
---@param option sl.Option
---@param value any
---@param name string
---@return any
function options.check(option, value, name)
  local result, fault = option.read(value)
  if fault then
    app.fail("%s", fault(name))
  end
  return result
end

local function read_options(_, name, given, ...)
  app.expect(name, "string", "the first argument of sl.options")
  app.expect(..., "table", "the defaults given to sl.options")
  local settings =
    options.check(options.record(...), given == nil and {} or given, name .. " options")
  for key in pairs(getmetatable(settings).__index) do
    rawset(settings, key, settings[key]) -- so that `pairs` finds the defaults too
  end
  return setmetatable(settings, nil)
end

---The options of something that has a size, which is the frame's unless they say otherwise.
---@type table<string, sl.Option>
options.SIZE = {
  width = options.integer(nil, 1, 1 << 16),
  height = options.integer(nil, 1, 1 << 16),
  scale = options.number(1, 1e-4, 16),
}

---@class sl.SizeOptions
---@field width? integer
---@field height? integer
---@field scale? number

---The size in pixels that the settings ask for. It is the frame's by default.
---@param settings sl.SizeOptions as `options.SIZE` reads them
---@return integer width
---@return integer height
function options.size_of(settings)
  local width = (settings.width or app.frame.width) * (settings.scale or 1)
  local height = (settings.height or app.frame.height) * (settings.scale or 1)
  return math.max(math.floor(width + 0.5), 1), math.max(math.floor(height + 0.5), 1)
end

---The options of a renderer that it hands on to `sl.view`.
---@type table<string, sl.Option>
options.VIEWPOINT = { camera = options.of_type(nil, "table"), clip_plane = options.vector(nil, 4) }

interface.module("sl.options", options)
getmetatable(options).__call = app.public(read_options)

return options
