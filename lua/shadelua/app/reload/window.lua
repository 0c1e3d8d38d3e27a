-- Runs a script in a window, and reloads it on every save.
local arguments = require "shadelua.app.reload.arguments"
local clock = require "shadelua.app.reload.clock"
local context = require "shadelua.app.platform.context"
local core = require "shadelua.core"
local input = require "shadelua.app.io.input"
local isolate = require "shadelua.app.reload.isolate"
local motion = require "shadelua.app.reload.motion"
local overlay = require "shadelua.app.reload.overlay"
local paths = require "shadelua.app.base.paths"
local platform = require "shadelua.app.platform"
local problems = require "shadelua.app.base.problems"
local resolution = require "shadelua.app.reload.resolution"
local sandbox = require "shadelua.app.io.sandbox"
local screen = require "shadelua.app.reload.screen"
local session = require "shadelua.app.reload.session"
local system_window = require "shadelua.app.platform.window"
local tweaks = require "shadelua.app.reload.tweaks"
local watchdog = require "shadelua.app.reload.watchdog"
local watcher = require "shadelua.app.reload.watcher"

local IS_IN_PAGE = platform.family == "browser"

-- In seconds.
local IDLE_WAIT, MINIMISED_WAIT = 0.04, 0.25
local PAUSED_WAIT = 0.08 -- a pause may last for hours, and each look at the files has a cost
local SHORTEST_FRAME = 1 / 250 -- for where there is no vsync to wait for
local QUICK_LOAD, PAGE_LOAD = 0.4, 3
local OVERLAY_INTERVAL = 0.25 -- between looks at the overlay, while nothing else happens

---What the frame loop shares with the overlay.
---@class sl.Window
---@field width integer in pixels; 0 while minimised
---@field height integer
---@field scale number pixels to a point
---@field notice? string from the watchdog, while the script is busy
---@field activity? string what a script that takes long to load is doing
---@field frame_wanted boolean set to have the script draw even though time is paused
---@field full_frame_wanted? boolean set with that, for one frame that `--scale` does not reduce
---@field has_chosen_scale? boolean whether the command line has `--scale`
---@field traced? table[] values for the editor of the page around the picture
local window = { width = 0, height = 0, scale = 1, frame_wanted = false }

local forced_scale ---@type number?
local shortest_frame = SHORTEST_FRAME
local looked_at, damaged = 0, true
local reported ---@type integer? a fingerprint of what the page was last told
local began_at = 0 -- the frame that is being drawn
local is_timing = false -- whether the next step ends a frame whose time counts

local function read_forced_scale()
  local text = platform.getenv "SHADELUA_SCALE" or ""
  local scale = arguments.number(0.5, 8)(text)
  if text ~= "" and not scale then
    arguments.refuse("SHADELUA_SCALE must be a number from 0.5 to 8, not '%s'", text)
  end
  return scale
end

local function poll()
  local width, height, scale, closing = system_window.poll()
  scale = forced_scale or scale
  if width ~= window.width or height ~= window.height or scale ~= window.scale then
    window.width, window.height, window.scale = width, height, scale
    window.frame_wanted, damaged = true, true
  end
  session.quit_wanted = session.quit_wanted or closing
end

local function is_visible()
  return window.width > 0 and window.height > 0
end

local function lend_pointer()
  input.lend_pointer(session.halted or overlay "needs_pointer" or false)
end

local function present()
  if not is_visible() then
    return
  end
  local get_picture = screen.has_picture() and screen.picture or nil
  local composed = overlay("compose", get_picture, window.width, window.height)
  if composed or get_picture then
    local _ <close> = isolate()
    screen.copy_to_window(window, composed)
    system_window.swap()
  end
  looked_at, damaged = platform.clock(), false
  lend_pointer()
end

-- While a script is busy, the window still answers its manager, and says where the script is.
local function keep_alive(notice, activity)
  poll()
  -- Over a picture, a load that ends soon needs no word. A black window needs one at once, unless
  -- a page around it says that it is loading.
  local patience = session.script and QUICK_LOAD or IS_IN_PAGE and PAGE_LOAD or 0
  local is_quick = platform.clock() < began_at + patience
  local has_news = notice or activity ~= window.activity and activity and not is_quick
  if has_news and is_visible() and platform.clock() > looked_at + OVERLAY_INTERVAL then
    window.notice, window.activity = notice, not notice and activity or nil
    present()
  end
end

-- A click or a press of Shift is no reason to blur the picture.
local function may_move_picture(event)
  return not (event.name and (event.name:find "^mouse_" or event.name:find "_shift$"))
end

local function take_events()
  for event in system_window.next_event do
    looked_at, damaged = 0, damaged or event.kind == "expose"
    if overlay("handle", event) then
      input.pass_over(event)
    elseif input.handle(event) and not overlay("has_key", event.name) then
      window.frame_wanted = true
      if may_move_picture(event) then
        motion.stir()
      end
    elseif event.kind == "move" and input.holds_pointer then
      motion.stir()
    end
  end
end

local function title()
  return paths.name(session.arguments[0]) .. " - shadelua"
end

-- A file that is dropped on the window takes the place of the one that runs.
local function take_drop(call)
  local path = system_window.take_drop()
  if path and sandbox.roots then
    problems.warn "with --sandbox, a file that is dropped on the window is not opened"
  elseif path then
    session.replace(platform.real_path(path) or path)
    system_window.set_title(title())
    input.public.capture(false)
    clock.start(0, call.fps)
  end
end

local function is_overlay_stale()
  if platform.clock() > looked_at + OVERLAY_INTERVAL then
    looked_at = platform.clock()
    return overlay "is_stale"
  end
end

local function choose_size(frame)
  if session.reload_wanted then
    motion.stir()
  end
  resolution.use(window.full_frame_wanted and 1 or resolution.wanted())
  frame.width = math.ceil(window.width * resolution.share)
  frame.height = math.ceil(window.height * resolution.share)
  input.set_scale(frame.width / window.width, frame.height / window.height)
end

local function draw_frame()
  local frame, reloading = session.frame, session.reload_wanted
  window.frame_wanted = false
  choose_size(frame)
  clock.begin_frame(frame)
  local reloaded = reloading and session.reload()
  if reloaded and tweaks.unused(session.script) then
    problems.warn("%s", tweaks.unused(session.script))
  end
  if reloaded or session.draw() then
    clock.accept(frame)
    resolution.note_frame(reloaded)
    is_timing = not clock.paused
  end
  window.notice, window.activity, window.full_frame_wanted = nil, nil, false
  -- A save during this frame has made its picture old already.
  if not reloading and watcher.poll() then
    session.reload_wanted = session.reload_wanted or true
  else
    present()
  end
  session.tidy(reloading)
end

local function is_frame_due()
  local is_old = clock.is_due() or window.frame_wanted or resolution.wanted() > resolution.share
  return session.reload_wanted or is_old and not session.halted
end

---@return sl.NextStep
local function update()
  if not is_visible() then
    clock.rest()
    return { idle = MINIMISED_WAIT }
  end
  local sleep = 0
  began_at = platform.clock()
  session.reload_wanted = session.reload_wanted or watcher.poll()
  if is_frame_due() then
    draw_frame()
    sleep = began_at + shortest_frame - platform.clock()
  elseif damaged or is_overlay_stale() then
    present()
  end
  local idle = clock.paused and PAUSED_WAIT or IDLE_WAIT
  return { sleep = sleep, idle = not is_frame_due() and idle or nil }
end

local function report_if_changed()
  local state = { loads = session.loads, has_picture = screen.has_picture(), paused = clock.paused }
  state.traced = window.traced
  local version = core.fingerprint(state, session.problem, #problems.warnings)
  if version ~= reported and session.loads > 0 then
    reported, state.problem = version, session.problem and core.normalize_text(session.problem)
    state.warnings = core.normalize_text(table.concat(problems.warnings, "\n"))
    system_window.report(state)
  end
end

---@param call sl.Call
---@return sl.NextStep
local function step(call)
  if is_timing then -- only now, since a browser lets the GPU finish between two steps
    resolution.note_time(platform.clock() - began_at)
    is_timing = false
  end
  poll()
  take_events()
  take_drop(call)
  local wish = update()
  input.end_frame()
  report_if_changed()
  if call.frames and (clock.index + 1 >= call.frames or session.problem and session.halted) then
    return { status = session.problem and 1 or 0 }
  elseif session.quit_wanted or watchdog.must_stop() then
    return { status = watchdog.exit_status() or 0 }
  end
  return wish
end

---@param call sl.Call
---@return fun(): sl.NextStep step takes the input, draws at most one frame, and returns
local function start(call)
  forced_scale, tweaks.lenient, session.is_shown = read_forced_scale(), true, true
  resolution.setting = call.scale or IS_IN_PAGE and "auto" or 1
  window.has_chosen_scale = call.scale ~= nil
  watchdog.start { live = true, timeout = call.timeout, keep_alive = keep_alive }
  context.open_window(call.size[1], call.size[2], title())
  if not IS_IN_PAGE then -- a slow first load would show whatever was on the display before
    core.clear {}
    shortest_frame = math.max(system_window.swap(), SHORTEST_FRAME)
  end
  clock.start(call.time, call.fps)
  overlay("start", window)
  return function()
    return step(call)
  end
end

return start
