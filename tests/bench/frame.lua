-- A frame of the demo, in full-screen copies, and the share of it that is Lua and submission.
local measure = require "bench.measure"
local support = require "support"

return function(row)
  local demo = measure.frame_command(support.root .. "/examples/demo.lua")
  local time = measure.in_turn(5, {
    demo = demo,
    submission = "GALLIUM_NOOP=1 " .. demo,
    copies = measure.script("copies", 20),
    none = measure.script("copies", 0),
  })
  local frame, copy = time.demo[1], (time.copies[1] - time.none[1]) / 20
  local figure = "%.0f ms: %.1f full-screen copies (%.1f ms each); Lua and submission %.1f%%"
  row(
    "a frame of the demo",
    figure,
    frame * 1e3,
    frame / copy,
    copy * 1e3,
    100 * time.submission[1] / frame
  )
end
