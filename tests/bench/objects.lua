-- Many objects that share a mesh. Lua and submission are timed with rasterising off.
local measure = require "bench.measure"

local function quiet(count, how)
  return "GALLIUM_NOOP=1 " .. measure.script("objects", count, how)
end

return function(row)
  local still = measure.script("objects", 10000, "still")
  local frames = measure.in_step {
    drawn = still,
    released_drawn = measure.in_release(still),
    still = quiet(10000, "still"),
    released_still = measure.in_release(quiet(10000, "still")),
    moving = quiet(10000, "moving"),
    released_moving = measure.in_release(quiet(10000, "moving")),
    carried = quiet(10000, "carried"),
    more_moving = quiet(100000, "moving"),
  }
  local function whole(name)
    return ("%.0f ms in %d draws"):format(frames[name][1] * 1e3, frames[name][2])
  end
  local function each(name, count)
    return ("%.1f µs each"):format(frames[name][1] * 1e6 / (count or 10000))
  end
  row("a frame of 10,000 cubes that stand still", whole "drawn", whole "released_drawn")
  row("its Lua and submission", each "still", each "released_still")
  row("the same, when each gets a new `position`", each "moving", each "released_moving")
  row("the same, for 100,000", each("more_moving", 100000))
  row("the same, for 10,000 whose parent moves", each "carried")
end
