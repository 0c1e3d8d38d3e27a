-- Turns a place in GLSL into the "file:line" that a user can open.
local chunks = require "shadelua.host.chunks"
local core = require "shadelua.core"
local text = require "shadelua.host.text"

local places = {}

-- Source in a string has no file of its own, so look for it in the Lua that the user wrote.
local function find_inline(place)
  local caller = core.caller()
  local path, first = chunks.find_text(place.file.text, caller)
  if path then
    return path, first + place.line - 1
  end
  -- The string was put together from pieces. Its one line may still stand somewhere whole.
  local line = text.line(place.file.text, place.line):match "%S.*%S"
  if line and #line > 3 then
    return chunks.find_text(line, caller)
  end
end

---@param place sl.GlslPlace
---@return string
function places.name(place)
  if place.file.path then
    return place.file.path .. ":" .. place.line
  end
  local path, line = find_inline(place)
  if path then
    return path .. ":" .. line
  end
  path, line = core.caller()
  local inline = ("line %d of the GLSL"):format(place.line)
  return path and ("%s:%d: %s"):format(path, line, inline) or inline
end

return places
