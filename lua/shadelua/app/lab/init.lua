-- The lab: what a window shows over the script's picture. Each part of it is a tool.
local Surface = require "shadelua.ui.surface"
local explanation = require "shadelua.app.lab.explanation"
local help = require "shadelua.app.lab.help"
local app = require "shadelua.app"
local inspector = require "shadelua.app.lab.inspector"
local session = require "shadelua.app.reload.session"
local theme = require "shadelua.ui.theme"
local toast = require "shadelua.app.lab.toast"
local ui = require "shadelua.ui"

local gfx = app.gfx

---@class sl.Key
---@field name string "tab" or a function key
---@field help string its line in the key list
---@field action fun(window: sl.Window)
---@field repeats? boolean while it is held

---@class sl.Tool
---@field keys sl.Key[]
---@field shown? fun(window: sl.Window): any false while hidden; a new value has it drawn again
---@field draw? fun(surface: sl.Surface, area: sl.Box, window: sl.Window) takes space from `area`
---@field view? fun(target: sl.Framebuffer, picture: sl.Texture?) draws in place of the picture
---@field needs_pointer? boolean whether a captured pointer is freed while it shows

local lab = {}

---@type sl.Tool[] in the order of drawing; the earlier have the first pick of the room
lab.tools = {
  require "shadelua.app.lab.timeline",
  require "shadelua.app.lab.checks",
  require "shadelua.app.lab.panel",
  inspector,
  explanation,
  require "shadelua.app.lab.messages",
  require "shadelua.app.lab.screenshot",
  toast,
  inspector.readout,
  help,
}

local surface, keys = Surface.new(), {}
local window ---@type sl.Window
local target ---@type sl.Framebuffer?
local drawn_state ---@type integer? of the last picture; nil once an event may have changed it
local is_laid_out, has_greeted = false, false

---@param given sl.Window
function lab.start(given)
  window = given
  for _, tool in ipairs(lab.tools) do
    for _, key in ipairs(tool.keys) do
      keys[key.name] = key
    end
  end
  help.start(keys)
end

-- Returns the tools that show, and a number that changes when their appearance does.
local function shown_tools()
  local shown, states = {}, {}
  for i, tool in ipairs(lab.tools) do
    states[i] = tool.shown and tool.shown(window) or false
    shown[#shown + 1] = states[i] and tool or nil
  end
  local hot = surface:find()
  return shown, app.fingerprint(states, hot and hot.id)
end

local function lay_out(tools, width, height)
  local canvas = ui.canvas { width = width, height = height, scale = window.scale }
  local area = surface:begin(canvas):inset(theme.padding)
  for _, tool in ipairs(tools) do
    tool.draw(surface, area, window)
  end
  is_laid_out = true
  return canvas
end

---@param name? string
---@return boolean
function lab.has_key(name)
  return keys[name] ~= nil
end

---@param event sl.Event
---@return boolean taken whether the script must not see it
function lab.handle(event)
  local key = keys[event.name]
  if key and (event.kind == "press" or event.kind == "repeat" and key.repeats) then
    key.action(window)
    drawn_state, is_laid_out = nil, false
    return false
  end
  -- An earlier event of the same frame may have opened or moved what this one is aimed at.
  if not is_laid_out and window.width > 0 and window.height > 0 then
    lay_out(shown_tools(), window.width, window.height)
  end
  local taken = surface:handle(event, window.scale)
  if taken then
    drawn_state, is_laid_out = nil, false
  end
  return taken
end

---@return boolean
function lab.needs_pointer()
  for _, tool in ipairs(lab.tools) do
    if tool.needs_pointer and tool.shown(window) then
      return true
    end
  end
  return false
end

---@return boolean stale whether it should be composed again, though the picture is the same
function lab.is_stale()
  return select(2, shown_tools()) ~= drawn_state
end

-- A script with no tweaks gets no hint, which saves the memory and time that drawing text takes.
local function greet()
  if not has_greeted and session.script and next(session.script.tweaks) then
    has_greeted = true
    toast.say("Tab: tweaks", "F2: inspector", "F1: keys")
  end
end

local function plain_view(into, picture)
  if picture then
    ui.canvas(picture):draw(into)
  else
    gfx.clear { target = into, color = { 0.04, 0.045, 0.055 } }
  end
end

---@param get_picture? fun(): sl.Texture the script's last good one, which is left as it is
---@param width integer
---@param height integer
---@return sl.Framebuffer? composed nothing, while the picture alone is to be shown
function lab.compose(get_picture, width, height)
  greet()
  explanation.update(window, get_picture)
  local tools, state = shown_tools()
  drawn_state = state
  local is_bare = get_picture and not tools[1]
  if target and (is_bare or target.width ~= width or target.height ~= height) then
    target:release()
    target = nil
  end
  if is_bare then
    surface.regions = {}
    return nil
  end
  target = target or gfx.framebuffer { width = width, height = height, label = "lab" }
  local view = plain_view
  for _, tool in ipairs(tools) do
    view = tool.view or view
  end
  local canvas = lay_out(tools, width, height) -- first, since a view may fill what that leaves
  view(target, get_picture and get_picture())
  canvas:draw(target)
  return target
end

return lab
