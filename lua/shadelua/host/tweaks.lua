-- sl.tweak: named values that can be set from outside the script.
local Script = require "shadelua.host.script"
local core = require "shadelua.core"
local problems = require "shadelua.host.problems"

local tweaks = {}

---@class sl.Tweak
---@field name string
---@field kind "slider"|"switch"|"color"|"vector"|"menu"|"text"
---@field default any
---@field min? number
---@field max? number
---@field whole? boolean a slider of integers
---@field choices? any[]
---@field signature integer of the arguments that defined it

---@type table<string, string> from `--set`
tweaks.fixed = {}
---@type table<string, { value: any, default: integer }> each holds while its default stays
local changed = {}

local function is_hex(value)
  return type(value) == "string" and (value:find "^#%x%x%x%x%x%x$" or value:find "^#%x%x%x$")
end

local function is_vector(value)
  local is_list = type(value) == "table" and #value >= 2 and #value <= 4
  for i = 1, is_list and #value or 0 do
    is_list = is_list and type(value[i]) == "number"
  end
  return is_list or core.type(value):find "^vec" ~= nil
end

local function choice_names(tweak)
  local names = {}
  for i, choice in ipairs(tweak.choices) do
    names[i] = tostring(choice)
  end
  return names
end

local function find_choice(tweak, text)
  for _, choice in ipairs(tweak.choices) do
    if tostring(choice) == text or choice == tonumber(text) then
      return choice
    end
  end
  problems.fail_choice(("value for tweak '%s':"):format(tweak.name), text, choice_names(tweak))
end

local function define_range(tweak, min, max)
  local default = tweak.default
  local extent = type(default) == "number" and math.max(2 * math.abs(default), 1) or 1
  tweak.min = min or (type(default) == "number" and default < 0 and -extent or 0)
  tweak.max = max or math.max(extent, type(tweak.min) == "number" and tweak.min + 1 or 0)
  problems.expect(tweak.min, "number", "the least value of a tweak")
  problems.expect(tweak.max, "number", "the greatest value of a tweak")
  if tweak.min > tweak.max then
    problems.fail("tweak '%s' runs from %g to %g: give the least value first", tweak.name, min, max)
  end
end

local function define(name, default, min, max)
  problems.expect(name, "string", "the name of a tweak")
  local tweak = { name = name, default = default }
  if type(min) == "table" then
    tweak.kind, tweak.choices = "menu", min
    find_choice(tweak, tostring(default))
  elseif type(default) == "number" then
    define_range(tweak, min, max)
    -- (1, 0, 1) and (1, 0, 2) mean real numbers to everyone; (8, 1, 32) means a count.
    local integers = math.type(default + tweak.min + tweak.max) == "integer"
    tweak.kind, tweak.whole = "slider", integers and tweak.min >= 1 and tweak.max - tweak.min >= 4
  elseif type(default) == "boolean" then
    tweak.kind = "switch"
  elseif type(default) == "string" then
    tweak.kind = is_hex(default) and "color" or "text"
  elseif is_vector(default) then
    tweak.kind = #default == 3 and not min and "color" or "vector"
    define_range(tweak, min, max)
  else
    local message =
      "the default of tweak '%s' must be a number, boolean, colour or vector, not a %s"
    problems.fail(message, name, core.type(default))
  end
  return tweak
end

local SWITCHES =
  { ["true"] = true, on = true, ["1"] = true, ["false"] = false, off = false, ["0"] = false }

local function parse_vector(tweak, text)
  local numbers = {}
  if is_hex(text) and tweak.kind == "color" then
    numbers = { require("shadelua.color").parse(text):unpack() }
  else
    for item in text:gmatch "[^,]+" do
      numbers[#numbers + 1] = tonumber(item) or false
    end
  end
  if is_vector(numbers) and #numbers == #tweak.default then
    return type(tweak.default) == "table" and numbers or core.math["vec" .. #numbers](numbers)
  end
end

local function parse(tweak, text)
  local value, wanted
  if tweak.kind == "menu" then
    value = find_choice(tweak, text)
  elseif tweak.kind == "slider" then
    value, wanted = tonumber(text), "a number"
  elseif tweak.kind == "switch" then
    value, wanted = SWITCHES[text], "true or false"
  elseif type(tweak.default) == "string" then
    value, wanted = (tweak.kind == "text" or is_hex(text)) and text or nil, "a colour as #rrggbb"
  else
    value, wanted = parse_vector(tweak, text), #tweak.default .. " numbers with commas between"
  end
  if value == nil then
    problems.fail("--set %s=%s: this tweak takes %s", tweak.name, text, wanted)
  end
  return value
end

---@param tweak sl.Tweak
---@return any
function tweaks.value(tweak)
  local change = changed[tweak.name]
  if tweaks.fixed[tweak.name] then
    return parse(tweak, tweaks.fixed[tweak.name])
  elseif change and change.default == core.fingerprint(tweak.default) then
    return change.value
  end
  return tweak.default
end

---@param tweak sl.Tweak
---@param value any nil for the default
function tweaks.set(tweak, value)
  changed[tweak.name] = value ~= nil
      and { value = value, default = core.fingerprint(tweak.default) }
    or nil
end

---@param name string
---@param default any
---@param min? number|any[] or the choices
---@param max? number
---@return any
function tweaks.tweak(name, default, min, max)
  local defined, signature = Script.active.tweaks, core.fingerprint(default, min, max)
  local tweak = type(name) == "string" and defined[name]
  if not tweak or tweak.signature ~= signature then
    local place = tweak and tweak.place or #defined + 1
    tweak = define(name, default, min, max)
    tweak.signature, tweak.place = signature, place
    defined[name], defined[place] = tweak, tweak
  end
  return tweaks.value(tweak)
end

---Forgets the changes that an edited default has overruled.
---@param script sl.Script which has just taken over
function tweaks.commit(script)
  for _, tweak in ipairs(script.tweaks) do
    local change = changed[tweak.name]
    if change and change.default ~= core.fingerprint(tweak.default) then
      changed[tweak.name] = nil
    end
  end
end

---@param script sl.Script
---@return string? problem a name from `--set` that the script has not used
function tweaks.unused(script)
  local names, unused = {}, {}
  for i, tweak in ipairs(script.tweaks) do
    names[i] = tweak.name
  end
  for name in pairs(tweaks.fixed) do
    unused[#unused + 1] = not script.tweaks[name] and name or nil
  end
  table.sort(unused)
  return unused[1] and "--set: " .. core.unknown("tweak", unused[1], names)
end

return tweaks
