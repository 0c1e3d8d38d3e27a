-- The cost of a draw, with rasterising off.
local measure = require "bench.measure"
local support = require "support"

local QUIET = "GALLIUM_NOOP=1 "

-- The peers cannot take part in measure.in_step, so each script runs by itself, as they do.
local function alone(command)
  return function()
    return measure.in_step({ command })[1]
  end
end

return function(row)
  local commands = {
    c = QUIET .. measure.peers .. "bench_draws",
    love = QUIET .. "love " .. measure.folder .. "peers/love_draws",
    love_lists = QUIET .. "love " .. measure.folder .. "peers/love_draws lists",
  }
  for _, style in ipairs { "reused", "fresh", "lists" } do
    local command = QUIET .. measure.script("draws", style)
    commands[style], commands["released_" .. style] =
      alone(command), alone(measure.in_release(command))
  end
  local time = measure.in_turn(9, commands)
  local function draws(work, style, love)
    local function figure(ours) -- in µs for one of 10,000
      local form = "%.2f µs: %.2fx C's time, %.2fx LÖVE's rate"
      return form:format(ours * 100, ours / time.c[1], love[1] / ours)
    end
    row(work, figure(time[style][1]), figure(time["released_" .. style][1]))
  end
  draws("a draw with a `mat4` and a `vec4`, in fresh tables", "fresh", time.love)
  draws("the same, with one table reused", "reused", time.love)
  draws("the same, reused, with plain lists in both", "lists", time.love_lists)
  local garbage = QUIET .. "%s %sscripts/draws.lua --headless --size 8x8 -- garbage"
  local bytes = measure.numbers(garbage:format(support.executable, measure.folder))[1]
  row("the garbage of a draw with one table reused", ("%g bytes"):format(bytes))
end
