-- The lab: what a window shows over the script's picture. It lays out the panels of every tool.
local Surface = require "shadelua.ui.surface"
local app = require "shadelua.app"
local help = require "shadelua.app.tools.lab.help"
local manifests = require "shadelua.app.base.manifests"
local platform = require "shadelua.app.platform"
local screen = require "shadelua.app.reload.screen"
local session = require "shadelua.app.reload.session"
local size = require "shadelua.app.tools.lab.size"
local theme = require "shadelua.ui.theme"
local toast = require "shadelua.app.tools.lab.toast"
local ui = require "shadelua.ui"

local gfx = app.gfx

---@class sl.Key
---@field name string "tab" or a function key, such as "f3" or "shift-f3"
---@field help string its line in the key list
---@field action? fun(window: sl.Window) none, if the page around the picture acts on the key
---@field repeats? boolean while it is held
---@field keeps_list? boolean whether the key list stays open after a click on its line

---@class sl.Panel
---@field keys sl.Key[]
---@field shown? fun(window: sl.Window): any false while hidden; a new value has it drawn again
---@field draw? fun(surface: sl.Surface, area: sl.Box, window: sl.Window) takes space from `area`
---@field view? fun(target: sl.Framebuffer, picture: sl.Texture?) draws in place of the picture
---@field update? fun(window: sl.Window, get_picture: function?) is called after each frame
---@field watch? fun(event: sl.Event, window: sl.Window) is told of every event, and takes none
---@field hint? string a word on its key, for when the window opens
---@field wants_hints? boolean whether those words show even for a script with no tweaks
---@field needs_pointer? boolean whether a captured pointer is freed while it shows

---@class sl.Lab: sl.Overlay
local lab = {}

---@type sl.Panel[] in the order of drawing; the earlier have the first pick of the room
lab.panels = {}
for i, hook in ipairs(manifests.list "panels") do
  lab.panels[i] = manifests.load(hook)
end

local surface, keys = Surface.new(), {}
local window ---@type sl.Window
local target ---@type sl.Framebuffer?
local drawn_state ---@type integer? of the last picture; nil once an event may have changed it
local is_laid_out = false
local has_greeted = platform.family == "browser" -- where the page has a button for each hint
local held = {} ---@type table<string, boolean> by the name of a key

---@param given sl.Window
function lab.start(given)
  window = given
  for _, panel in ipairs(lab.panels) do
    for _, key in ipairs(panel.keys) do
      keys[key.name] = key
    end
  end
  help.start(keys)
end

-- Returns the panels that show, and a number that changes when their appearance does. Only one
-- can draw in place of the picture, so the last that does hides the others.
local function shown_panels()
  local shown, states, has_view = {}, {}, false
  for i = #lab.panels, 1, -1 do
    local panel = lab.panels[i]
    states[i] = panel.shown and not (panel.view and has_view) and panel.shown(window) or false
    if states[i] then
      table.insert(shown, 1, panel)
      has_view = has_view or panel.view ~= nil
    end
  end
  local hot = surface:find()
  return shown, app.fingerprint(states, hot and hot.id)
end

local function lay_out(panels, width, height)
  local canvas = ui.canvas { width = width, height = height, scale = size.scale(window) }
  local area = surface:begin(canvas):inset(theme.padding)
  for _, panel in ipairs(panels) do
    panel.draw(surface, area, window)
  end
  is_laid_out = true
  return canvas
end

---@param name? string
---@return boolean
function lab.has_key(name)
  return keys[name] ~= nil
end

local function key_of(event)
  if event.name then
    held[event.name] = event.kind ~= "release"
    local is_shifted = held.left_shift or held.right_shift
    return is_shifted and keys["shift-" .. event.name] or keys[event.name]
  end
end

---@param event sl.Event
---@return boolean taken whether the script must not see it
function lab.handle(event)
  for _, panel in ipairs(lab.panels) do
    if panel.watch then
      panel.watch(event, window)
    end
  end
  local key = key_of(event)
  if key and key.action and (event.kind == "press" or event.kind == "repeat" and key.repeats) then
    surface:finish_typing()
    key.action(window)
    drawn_state, is_laid_out = nil, false
    return false
  end
  -- An earlier event of the same frame may have opened or moved what this one is aimed at.
  if not is_laid_out and window.width > 0 and window.height > 0 then
    lay_out(shown_panels(), window.width, window.height)
  end
  local was_typing = surface.typing
  local taken = surface:handle(event, size.scale(window))
  if taken or was_typing ~= surface.typing then
    drawn_state, is_laid_out = nil, false
  end
  return taken
end

---@return boolean
function lab.needs_pointer()
  for _, panel in ipairs(lab.panels) do
    if panel.needs_pointer and panel.shown(window) then
      return true
    end
  end
  return false
end

---@return boolean stale whether it should be composed again, though the picture is the same
function lab.is_stale()
  return select(2, shown_panels()) ~= drawn_state
end

-- A script with no tweaks gets no hint, which saves the memory and time that drawing text takes.
local function greet()
  if has_greeted or not session.script then
    return
  end
  local hints, is_wanted = {}, next(session.script.tweaks) ~= nil
  for _, panel in ipairs(lab.panels) do
    hints[#hints + 1], is_wanted = panel.hint, is_wanted or panel.wants_hints == true
  end
  if is_wanted then
    has_greeted = true
    toast.say(table.unpack(hints))
  end
end

local function plain_view(into, picture)
  if picture then
    ui.canvas(screen.for_stretching(picture, into)):draw(into)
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
  for _, panel in ipairs(lab.panels) do
    if panel.update then
      panel.update(window, get_picture)
    end
  end
  local panels, state = shown_panels()
  drawn_state = state
  local is_bare = get_picture and not panels[1]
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
  for _, panel in ipairs(panels) do
    view = panel.view or view
  end
  local canvas = lay_out(panels, width, height) -- first, since a view may fill what that leaves
  view(target, get_picture and get_picture())
  canvas:draw(target)
  return target
end

return lab
