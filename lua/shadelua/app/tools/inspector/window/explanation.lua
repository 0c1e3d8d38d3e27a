-- `--explain` in a window. It looks at one frame when it is asked, and at one more after each save.
local clock = require "shadelua.app.reload.clock"
local core = require "shadelua.core"
local inspector_state = require "shadelua.app.tools.inspector.window.state"
local messages = require "shadelua.app.tools.lab.messages"
local session = require "shadelua.app.reload.session"
local toast = require "shadelua.app.tools.lab.toast"

local NOTHING_LOST = "Every draw of the script's leaves a mark, and no pass makes a NaN. If the "
  .. "picture is wrong, look at the passes with F2, and print from the shader with debug()."

---@class sl.Explanation: sl.Panel
local explanation = {}

local is_open = false
local explained ---@type sl.Script? the one that the notes are about, or are going to be
local looked_at ---@type sl.Script? the last one whose picture was tested for being flat
local shown ---@type sl.Script? the last one whose first picture has gone out

local function end_recording()
  local recorder = require "shadelua.app.tools.inspector.record"
  recorder.explains, recorder.explainer = false, nil
  if not inspector_state.mode then
    recorder.stop()
  end
end

function explanation.toggle()
  is_open, explained, messages.notes = not is_open, nil, nil
  end_recording()
end

explanation.keys = {
  { name = "f9", help = "Explain the draws that leave no mark", action = explanation.toggle },
}

local function is_flat(picture)
  local pixel = core.pixels(picture, { width = 1, height = 1 })
  local middle_row = core.pixels(picture, { y = picture.height // 2, height = 1 })
  return middle_row == pixel:rep(picture.width)
    and core.pixels(picture) == middle_row:rep(picture.height)
end

local function explain(window)
  local recorder = require "shadelua.app.tools.inspector.record"
  if recorder.explainer then
    local lines = recorder.explainer:lines(recorder.frame)
    explained, messages.notes = session.script, lines[1] and lines or { NOTHING_LOST }
    io.stdout:write(table.concat(lines, "\n"), lines[1] and "\n" or ""):flush()
    end_recording()
  elseif explained ~= session.script then
    recorder.explains, window.frame_wanted = true, true
    recorder.start(true)
  end
end

function explanation.update(window, get_picture)
  if window.notice then -- the script is in the middle of a frame
    return
  elseif session.halted then
    messages.notes = nil
  elseif is_open then
    looked_at = session.script
    explain(window)
  elseif shown ~= session.script and not clock.paused then
    shown = session.script -- the test would hold up the first picture, so it takes the second
  elseif get_picture and looked_at ~= session.script then
    looked_at = session.script
    if session.has_drawn and is_flat(get_picture()) then
      toast.say("The picture is one flat colour.", "F9: find out why")
    end
  end
end

return explanation
