-- sl.input: the keyboard and the mouse, as they stood when the frame began.
local core = require "shadelua.core"
local key_names = require "shadelua.host.keys"
local problems = require "shadelua.host.problems"

local vec2 = core.math.vec2

local input = {}

local NAMES, IS_NAME = {}, {}
for _, name in pairs(key_names) do
  NAMES[#NAMES + 1], IS_NAME[name] = name, true
end
table.sort(NAMES)

local down, pressed, released = {}, {}, {}
local state = { mouse = vec2(), mouse_delta = vec2(), drag = vec2(), wheel = 0, captured = false }
local pointer_jumps = true -- its next position is not a movement

local function asking(set)
  return core.public(function(name)
    if not IS_NAME[name] then
      problems.fail_choice("key", name, NAMES)
    end
    return set[name] == true
  end)
end

local functions = { down = asking(down), pressed = asking(pressed), released = asking(released) }

function functions.capture(on)
  on = on and true or false
  if state.captured ~= on then
    state.captured, pointer_jumps = on, true
    core.capture(on)
  end
end

local FIELDS =
  { "capture", "captured", "down", "drag", "mouse", "mouse_delta", "pressed", "released", "wheel" }

---@type sl.input
input.public = setmetatable({}, {
  __metatable = "input",
  __index = function(_, name)
    local value = functions[name] or state[name]
    if value == nil then
      problems.fail_choice("sl.input field", name, FIELDS)
    end
    return core.type(value) == "vec2" and vec2(value) or value
  end,
  __newindex = function()
    problems.fail "the fields of sl.input cannot be assigned"
  end,
})

local function on_button(name, is_down)
  if is_down then
    pressed[name] = true
  elseif down[name] then
    released[name] = true
  end
  down[name] = is_down
end

local function on_move(position)
  local step = pointer_jumps and vec2() or position - state.mouse
  state.mouse, state.mouse_delta, pointer_jumps = position, state.mouse_delta + step, false
  -- A whole drag can fall between two slow frames, so it is summed here.
  state.drag = down.mouse_left and state.drag + step or state.drag
end

---@param kind "button"|"move"|"wheel"|"expose"
---@param x number
---@param y number
function input.handle(kind, x, y)
  if kind == "button" and key_names[x] then
    on_button(key_names[x], y == 1)
  elseif kind == "move" then
    on_move(vec2(x, y))
  elseif kind == "wheel" then
    state.wheel = state.wheel + y
  end
end

function input.end_frame()
  for name in pairs(down) do
    pressed[name], released[name] = nil, nil
  end
  state.mouse_delta, state.drag, state.wheel = vec2(), vec2(), 0
end

return input
