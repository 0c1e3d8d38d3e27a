-- What a window takes of a core while it is paused, and while it is minimised.
local Window = require "window"
local measure = require "bench.measure"
local support = require "support"

local function load(window)
  window:wait("rest", function()
    return window:load(0.5) < 0.2
  end)
  return 100 * measure.median { window:load(2), window:load(2), window:load(2) }
end

return function(row)
  local folder <close> = support.folder()
  local demo = support.root .. "/examples/demo.lua"
  local window <close> = Window.open(folder, { demo }, { manager = true, screen = "1400x900" })
  window:wait_picture("the demo", function(picture)
    return picture:color(640, 360) ~= "#000000"
  end)
  window:key "F6"
  local paused = load(window)
  window:key "F6"
  window:xdotool("windowminimize", window.id)
  row("the demo, paused; minimised", "%.1f%%; %.1f%% of a core", paused, load(window))
end
