-- Times a save's way to the picture of `-o --watch`:
--   shadelua tests/bench/save.lua --headless
local core = require "shadelua.core"
package.path = core.real_path(core.folders.lua .. "/../tests") .. "/?.lua;" .. package.path
local program = require "program"
local support = require "support"

local SAVES = 100

local function measure(name, file, source_for)
  local folder <close> = support.folder {
    ["main.lua"] = program.HEAD
      .. 'return function() gfx.draw { shader = gfx.shader { fragment = "a.frag" } } end',
  }
  folder:write(file, source_for(0))
  local running <close> = program.watch(folder)
  running:shows(0)
  local times = {}
  for level = 1, SAVES do
    core.sleep(math.random() * 0.03) -- so that saves fall anywhere between two looks
    local began = core.clock()
    folder:write(file, source_for(level))
    running:shows(level)
    times[level] = (core.clock() - began) * 1000
  end
  table.sort(times)
  local line = "%-7s median %.0f ms, 95th percentile %.0f ms"
  print(line:format(name, times[SAVES // 2], times[SAVES * 95 // 100]))
end

measure("script", "main.lua", program.red)
measure("shader", "a.frag", function(level)
  return ("out vec4 c; void main() { c = vec4(%d.0 / 255.0); }"):format(level)
end)
