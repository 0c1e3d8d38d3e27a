-- The demo in Chromium, beside the desktop program on the same Mesa.
local core = require "shadelua.core"
local measure = require "bench.measure"
local support = require "support"

local COLD, NO_RASTER = "MESA_SHADER_CACHE_DISABLE=true ", "GALLIUM_NOOP=1 "
local SUBMISSION = " submission.lua --headless --size 64x36 --frames 1000 -- demo.lua"
local ROUNDS = tonumber(os.getenv "SHADELUA_ROUNDS" or 7)

return function(row)
  if not core.folders.web then
    return row("the demo in a browser", "not measured: run ./dev web first")
  end
  local folder <close> = support.folder {
    ["demo.lua"] = support.read(support.root .. "/examples/demo.lua"),
    ["submission.lua"] = support.read(measure.folder .. "scripts/submission.lua"),
    ["empty.lua"] = "",
  }
  local enter = ("cd %s && "):format(support.quote(folder.path))
  local desktop = support.quote(core.executable)
  local browser = "node " .. support.quote(support.root .. "/web/tests/bench.js")
  measure.numbers(enter .. desktop .. " demo.lua --size 8x8 -o demo.html")
  measure.numbers(
    enter .. desktop .. " empty.lua --include demo.lua --include submission.lua -o jobs.html"
  )
  local time = measure.in_turn(ROUNDS, {
    first = enter .. COLD .. browser .. " demo.html",
    desktop_first = measure.timed(enter .. COLD .. desktop .. " demo.lua --headless --frames 1"),
    window = measure.timed(enter .. COLD .. desktop .. " demo.lua --frames 1"),
    frame = enter .. NO_RASTER .. browser .. " jobs.html" .. SUBMISSION,
    desktop_frame = enter .. NO_RASTER .. desktop .. SUBMISSION,
  })
  local function figure(name, format, scale)
    local here, there = time[name][1], time["desktop_" .. name][1]
    return (format .. ": %.2fx the desktop's " .. format):format(
      here * scale,
      here / there,
      there * scale
    )
  end
  row(
    "in Chromium, opening the demo's page to its first picture, cold",
    figure("first", "%.2f s", 1)
      .. (" with no window, and %.2fx its time in one"):format(time.first[1] / time.window[1])
  )
  row("in Chromium, a frame's Lua and submission", figure("frame", "%.1f ms", 1e3))
end
