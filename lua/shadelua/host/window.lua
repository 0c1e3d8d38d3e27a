-- Runs a script in a window, and reloads it on every save.
local context = require "shadelua.host.context"
local core = require "shadelua.core"
local input = require "shadelua.host.input"
local paths = require "shadelua.host.paths"
local problems = require "shadelua.host.problems"
local screen = require "shadelua.host.screen"
local session = require "shadelua.host.session"
local tweaks = require "shadelua.host.tweaks"
local watchdog = require "shadelua.host.watchdog"
local watcher = require "shadelua.host.watcher"

local IDLE_WAIT, MINIMISED_WAIT = 0.03, 0.25
local LONGEST_STEP = 0.25 -- so that nothing leaps after a stall

local window = { width = 0, height = 0, scale = 1 }

local function poll(seconds)
  local closing
  window.width, window.height, window.scale, closing = core.poll(seconds)
  session.quit_wanted = session.quit_wanted or closing
end

local function is_visible()
  return window.width > 0 and window.height > 0
end

local function present()
  if screen.front then
    core.copy_to_window(screen.front)
  else
    core.set_screen(nil)
    core.clear {}
  end
  core.swap()
end

-- While a script is busy, the window still answers its manager.
local function keep_alive()
  poll(0)
end

-- Returns whether anything happened.
local function take_events()
  local any = false
  for kind, x, y in core.next_event do
    input.handle(kind, x, y)
    any = true
  end
  return any
end

local last_frame_at ---@type number?

local function draw_frame()
  local frame, now = session.frame, core.clock()
  local time = frame.time
  frame.dt = math.min(now - (last_frame_at or now), LONGEST_STEP)
  frame.time, frame.width, frame.height = time + frame.dt, window.width, window.height
  local reloading = session.reload_wanted
  local reloaded = reloading and session.reload()
  if reloaded and tweaks.unused(session.script) then
    problems.warn("%s", tweaks.unused(session.script))
  end
  if reloaded or session.draw() then
    frame.index, last_frame_at = frame.index + 1, now
  else
    frame.time, last_frame_at = time, nil
  end
  present()
  session.tidy(reloading)
end

---@param call sl.Call
---@return integer status
local function run(call)
  watchdog.start { live = true, timeout = call.timeout, keep_alive = keep_alive }
  context.open_window(call.size[1], call.size[2], paths.name(session.arguments[0]) .. " - shadelua")
  session.frame.time = call.time
  local wait = 0
  while not (session.quit_wanted or core.stop_signal() or watchdog.timed_out()) do
    poll(wait)
    local stirred = take_events()
    session.reload_wanted = session.reload_wanted or is_visible() and watcher.poll()
    if is_visible() and (session.reload_wanted or not session.halted) then
      draw_frame()
    elseif is_visible() and stirred then
      present()
    end
    input.end_frame()
    if
      call.frames and (session.frame.index >= call.frames or session.problem and session.halted)
    then
      return session.problem and 1 or 0
    end
    wait = not is_visible() and MINIMISED_WAIT or session.halted and IDLE_WAIT or 0
  end
  return watchdog.exit_status() or 0
end

return run
