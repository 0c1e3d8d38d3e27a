-- Runs the lab apart from the script, so that neither can break the other. The lab is loaded once,
-- from the files that ship with shadelua and never from a user's copies.
local Script = require "shadelua.host.script"
local cache = require "shadelua.host.cache"
local files = require "shadelua.host.files"

local shelf, failed = cache.shelf {}, false

local function call(name, ...)
  return require("shadelua.lab")[name](...)
end

---Calls a function of the lab. If the lab itself fails, the window carries on without it.
---@param name string
---@param ... any
---@return any
local function overlay(name, ...)
  if failed then
    return nil
  end
  local script, folder, outer = Script.active, files.script_folder, cache.current
  Script.active, files.script_folder, cache.current = nil, nil, shelf
  local succeeded, result = xpcall(call, debug.traceback, name, ...)
  Script.active, files.script_folder, cache.current = script, folder, outer
  if not succeeded then
    failed = true
    io.stderr:write("shadelua: messages and panels are off, after a fault: ", result, "\n")
    return nil
  end
  return result
end

return overlay
