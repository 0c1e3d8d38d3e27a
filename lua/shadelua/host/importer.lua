-- Runs Assimp in a child process, where a half-written model can crash or hang without harm.
local core = require "shadelua.core"
local files = require "shadelua.host.files"
local problems = require "shadelua.host.problems"
local sandbox = require "shadelua.host.sandbox"
local versions = require "shadelua.host.versions"

local PROGRAM = core.executable:match "^.*[/\\]" .. "shadelua-import"
local BASE_SECONDS, SECONDS_PER_MEGABYTE = 5, 1
local SLICE = 0.05 -- between waits, the window is kept alive and a save can interrupt

local function run(path, seconds)
  local process <close>, problem = core.spawn(PROGRAM, path, table.unpack(sandbox.roots or {}))
  if not process then
    problems.fail("cannot start '%s': %s", PROGRAM, problem)
  end
  local deadline = core.clock() + seconds
  repeat
    local status, output = process:wait(SLICE)
    if status then
      return output
    end
  until core.clock() > deadline or core.is_interrupted()
  problems.fail("cannot load '%s': gave up after %.0f s; is the file cut short?", path, seconds)
end

---@param path string
---@return table header
---@return string output
---@return integer start of the binary data in `output`
local function import(path)
  if not files.exists(path) then
    files.read(path) -- for its error
  end
  local _, size = core.stat(path)
  local output = run(path, BASE_SECONDS + SECONDS_PER_MEGABYTE * (tonumber(size) or 0) / 1e6)
  local line_end = output:find("\n", 1, true)
  local header = line_end and core.decode_json(output:sub(1, line_end))
  if not header then
    problems.fail("cannot load '%s': the importer crashed; is the file cut short or damaged?", path)
  end
  for _, file in ipairs(header.files) do
    versions.note(file, versions.last_seen(file))
  end
  if header.error then
    problems.fail("cannot load '%s': %s", path, header.error)
  end
  return header, output, line_end + 1
end

return import
