-- sl.tweak: named values that can be set from outside the script.
local Script = require "shadelua.host.script"
local core = require "shadelua.core"
local problems = require "shadelua.host.problems"
local tweak_file = require "shadelua.host.tweak_file"
local versions = require "shadelua.host.versions"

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
---@field position string of the call that defined it
---@field at_load? boolean whether it was read while the script loaded, so a change needs a reload

---@type table<string, string> from `--set`
tweaks.fixed = {}
---Whether saved tweaks that cannot be used are only a warning. A render must not pass them over.
tweaks.lenient = false

---Each entry holds while the tweak's default stays what it was.
---@alias sl.TweakEntries table<string, { value: any, default: any }>

---@type sl.TweakEntries, sl.TweakEntries
local changed, saved = {}, {}
---@type table<sl.Script, boolean> the runs that have read the saved tweaks
local have_read = setmetatable({}, { __mode = "k" })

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

local function numbers_of(value)
  return type(value) == "number" and { value } or table.move(value, 1, #value, 1, {})
end

-- A value as JSON can hold it.
local function plain(value)
  if is_vector(value) then
    return numbers_of(value)
  end
  return (type(value) == "number" or type(value) == "boolean") and value
    or value and tostring(value)
end

-- Numbers lose digits in a vector and in JSON.
local function same(a, b)
  if type(a) == "number" and type(b) == "number" then
    return a == b or math.abs(a - b) <= 1e-6 * math.abs(a)
  elseif is_vector(a) and is_vector(b) then
    local alike = #a == #b
    for i = 1, #a do
      alike = alike and same(a[i], b[i])
    end
    return alike
  end
  return a == b or plain(a) == plain(b)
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
  local numbers = numbers_of(tweak.default)
  local least, greatest = math.min(table.unpack(numbers)), math.max(table.unpack(numbers))
  local extent = math.max(-2 * least, 2 * greatest, 1)
  tweak.min = min or (least < 0 and -extent or 0)
  tweak.max = max or math.max(extent, type(tweak.min) == "number" and tweak.min + 1 or 0)
  problems.expect(tweak.min, "number", "the least value of a tweak")
  problems.expect(tweak.max, "number", "the greatest value of a tweak")
  if tweak.min > tweak.max then
    local message = "tweak '%s' runs from %g to %g: give the least value first"
    problems.fail(message, tweak.name, tweak.min, tweak.max)
  elseif (tweak.max - tweak.min + least + greatest) * 0 ~= 0 then
    problems.fail("the default and the range of tweak '%s' must be finite", tweak.name)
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
    local r, g, b = table.unpack(numbers_of(default))
    local is_color = #default == 3 and not min and math.min(r, g, b) >= 0 and math.max(r, g, b) <= 1
    tweak.kind = is_color and "color" or "vector"
    define_range(tweak, min, is_color and 1 or max)
  else
    local message =
      "the default of tweak '%s' must be a number, boolean, colour or vector, not a %s"
    problems.fail(message, name, core.type(default))
  end
  return tweak
end

local SWITCHES =
  { ["true"] = true, on = true, ["1"] = true, ["false"] = false, off = false, ["0"] = false }

local function like_default(tweak, numbers)
  return type(tweak.default) == "table" and numbers or core.math["vec" .. #numbers](numbers)
end

local function parse_vector(tweak, text)
  local numbers = {}
  if is_hex(text) then
    numbers = { require("shadelua.color").parse(text):unpack() }
  else
    for item in text:gmatch "[^,]+" do
      numbers[#numbers + 1] = tonumber(item) or false
    end
  end
  if is_vector(numbers) and #numbers == #tweak.default then
    return like_default(tweak, numbers)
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

local function clamp(tweak, number)
  number = math.max(tweak.min, math.min(number, tweak.max))
  return tweak.whole and math.floor(number + 0.5) or number + 0.0
end

-- A stored value as the script takes it today, or nil if it is of no use to this tweak.
local function conform(tweak, value)
  local default = tweak.default
  if same(value, default) then
    return default
  elseif tweak.choices then
    for _, choice in ipairs(tweak.choices) do
      if same(value, choice) then
        return choice
      end
    end
  elseif is_vector(default) and is_vector(value) and #value == #default then
    local numbers = {}
    for i = 1, #value do
      numbers[i] = clamp(tweak, value[i])
    end
    return like_default(tweak, numbers)
  elseif not is_vector(default) and type(value) == type(default) then
    if tweak.kind ~= "color" or is_hex(value) then
      return tweak.kind == "slider" and clamp(tweak, value) or value
    end
  end
end

local function entry_for(tweak, entries)
  local entry = entries[tweak.name]
  return entry and (entry.default == nil or same(entry.default, tweak.default)) and entry or nil
end

local function complain(place, message)
  if not tweaks.lenient then
    problems.fail_at(place, "%s", message)
  end
  problems.warn_at(place .. ": ", message)
end

local function check_saved(script, tweak)
  local path = tweak_file.path(script.path)
  if not have_read[script] then
    have_read[script] = true
    local content, place, problem = tweak_file.read(path)
    saved = content and content.tweaks or complain(place, problem) or saved
  end
  local entry = not tweaks.fixed[tweak.name] and entry_for(tweak, saved)
  if entry and conform(tweak, entry.value) == nil then
    local message = "tweak '%s' cannot take the saved value %s, so it has its default"
    local shown = core.encode_json(entry.value):gsub("%s+", " ")
    problems.warn_at(path .. ": ", message:format(tweak.name, shown))
  end
end

---The first of: `--set`, a change in this session, the saved value, the default.
---@param tweak sl.Tweak
---@return any
function tweaks.value(tweak)
  if tweaks.fixed[tweak.name] then
    return parse(tweak, tweaks.fixed[tweak.name])
  end
  local entry = entry_for(tweak, changed) or entry_for(tweak, saved)
  local value = entry and conform(tweak, entry.value)
  if value == nil then
    return tweak.default
  end
  return value
end

---@param tweak sl.Tweak
---@param value any
function tweaks.set(tweak, value)
  changed[tweak.name] = { value = plain(conform(tweak, value)), default = plain(tweak.default) }
end

---@param tweak sl.Tweak
---@return boolean
function tweaks.is_changed(tweak)
  return not tweaks.fixed[tweak.name] and not same(tweaks.value(tweak), tweak.default)
end

---@param tweak sl.Tweak
---@return boolean
function tweaks.is_unsaved(tweak)
  local change, entry = entry_for(tweak, changed), entry_for(tweak, saved)
  return change ~= nil and not same(change.value, (entry or { value = tweak.default }).value)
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
    local place, position = tweak and tweak.place or #defined + 1, problems.position()
    if tweak and tweak.position ~= position then
      problems.warn("another line has a different tweak named '%s': give each its own name", name)
    end
    tweak = define(name, default, min, max)
    tweak.signature, tweak.place, tweak.position = signature, place, position
    defined[name], defined[place] = tweak, tweak
    tweak.at_load = not Script.active.draw
    check_saved(Script.active, tweak)
  end
  return tweaks.value(tweak)
end

---Forgets the changes that an edited default has overruled.
---@param script sl.Script which has just taken over
function tweaks.commit(script)
  for _, tweak in ipairs(script.tweaks) do
    changed[tweak.name] = entry_for(tweak, changed)
  end
end

---Writes the script's tweaks to its file. What else the file holds is kept.
---@param script sl.Script
---@return string path
---@return string? problem
function tweaks.save(script)
  local _ <close> = versions.record(script.files) -- so that the write is not taken for an edit
  local path = tweak_file.path(script.path)
  local content, place, problem = tweak_file.read(path)
  if not content then
    return path, place .. ": " .. problem
  end
  for _, tweak in ipairs(script.tweaks) do
    local entry = entry_for(tweak, changed) or entry_for(tweak, content.tweaks)
    content.tweaks[tweak.name] = entry and not same(entry.value, tweak.default) and entry or nil
  end
  problem = tweak_file.write(path, content)
  for _, tweak in ipairs(problem and {} or script.tweaks) do
    saved, changed[tweak.name] = content.tweaks, nil
  end
  return path, problem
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
