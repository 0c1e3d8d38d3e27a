-- Notices when a file of the script has been saved. It asks the disk, and does not wait to be
-- told: that works alike for every editor, system and network drive.
local core = require "shadelua.core"
local versions = require "shadelua.host.versions"

local watcher = {}

local SETTLING = 0.008 -- seconds that a changed file has to stay the same
local PATIENCE = 0.15 -- with a file that is empty or gone, as it is in the middle of many saves

---@type sl.Versions, sl.Versions
local latest, others = {}, {}
local waiting_since ---@type number?
local seen = {} ---@type { path: string?, version: sl.Version?, at: number? } the latest change

---@param files sl.Versions of the run that is starting, which will fill it
---@param running? sl.Versions of the last good run; a failed one may not get as far as these
function watcher.follow(files, running)
  latest, others, waiting_since, seen = files, {}, nil, {}
  for path in pairs(running or {}) do
    others[path] = versions.current(path)
  end
end

local function changed_file()
  for path in pairs(others) do
    others[path] = not latest[path] and others[path] or nil
  end
  return versions.changed(latest) or versions.changed(others)
end

---Notes a change, so that it can settle while the caller does something else.
---@return string? path
function watcher.glance()
  local path = changed_file()
  if path and (path ~= seen.path or versions.last_seen(path) ~= seen.version) then
    seen = { path = path, version = versions.last_seen(path), at = core.clock() }
  end
  return path
end

---@return boolean saved whether it is time to reload
function watcher.poll()
  local path = watcher.glance()
  if not path then
    waiting_since = nil
    return false
  end
  waiting_since = waiting_since or core.clock()
  if core.clock() - waiting_since > PATIENCE then
    return true
  end
  if seen.version == "missing" or seen.version == "empty" then
    return false
  end
  core.sleep(seen.at + SETTLING - core.clock())
  return versions.current(path) == seen.version
end

return watcher
