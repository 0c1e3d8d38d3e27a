-- The demo and the cameras in a real window.
local Window = require "window"
local support = require "support"
local theme = require "shadelua.ui.theme"

-- Between the hint and the timeline below, and a message above.
local function difference(picture, other)
  return picture:difference(other, 0.36, 0.55)
end

describe("in a window,", function()
  it("the demo orbits, resizes, and follows a shader that is edited, broken and mended", function()
    local folder <close> = support.folder {}
    support.shell(("cp -R %s/examples/. %s"):format(support.quote(support.root), folder.path))
    local is_dev_build = support.executable == support.root .. "/build/shadelua"
    local options = { command = is_dev_build and { support.root .. "/dev", "run" } or nil }
    local window <close> = Window.open(folder, { "demo.lua", "--size", "320x240" }, options)
    local function wait_like(expected, within)
      return window:wait_picture("the same picture", function(picture)
        return difference(picture, expected) <= within
      end)
    end
    local function wait_unlike(other)
      return window:wait_picture("another picture", function(picture)
        return difference(picture, other) > 0.01
      end)
    end

    local black = { width = 1, height = 1 }
    function black.pixel()
      return 0, 0, 0
    end
    window:key "F6" -- so that only the camera moves
    local start = window:wait_picture("a lit picture", function(picture)
      return picture:color(300, 30) == theme.control and difference(picture, black) > 0.05
    end)

    window:drag(100, 120, 180, 120)
    wait_unlike(start)
    window:drag(180, 120, 100, 120)
    wait_like(start, 0.002)
    window:wheel(160, 120, 4)
    wait_unlike(start)
    window:wheel(160, 120, -4)
    wait_like(start, 0.002)

    window:drag(100, 120, 160, 120)
    local turned = wait_unlike(start)
    window:resize(480, 360)
    window:wait_color(460, 30, theme.control)
    turned = wait_like(turned, difference(turned, start) / 2)

    -- The user's copy of the tone mapping, which then turns the green channel off.
    local name, stock = "shadelua/post/tonemap.frag", "/shaders/post/tonemap.frag"
    local source = support.read(support.root .. stock)
    local edited =
      source:gsub("}%s*$", ("  %s.g = 0.0;\n}\n"):format(source:match "out vec4 (%w+)"))
    folder:write(name, edited)
    local purple = wait_unlike(turned)
    local expected = { width = turned.width, height = turned.height }
    function expected.pixel(_, x, y)
      local r, _, b = turned:pixel(x, y)
      return r, 0, b
    end
    -- The camera has stayed where it was left. Later passes may smooth other edges than before.
    assert.is_true(difference(purple, expected) < 0.005)

    folder:write(name, (edited:gsub("%.g = 0%.0", ".g = nothing")))
    window:wait_error(("%s:%d:"):format(name, select(2, edited:gsub("\n", "")) - 1))
    local broken = window:wait_picture("the message", function(picture)
      return picture:find(theme.error) > 30
    end)
    assert.equal(0, difference(broken, purple))

    folder:write(name, source)
    assert.equal(0, (wait_like(turned, 0):find(theme.error)))
  end)

  it("the fly camera moves by WASDQE and turns by a drag", function()
    local folder <close> = support.folder {
      ["fly.lua"] = [[
        local sl = require "shadelua"
        local scene = sl.scene {
          camera = { position = { 0, 0, 20 }, target = { 0, 0, 0 }, control = "fly", speed = 4 },
          objects = { { mesh = "sphere", material = { color = 0, emissive = { 0, 1, 0 } } } },
        }
        local twin = sl.scene { camera = { position = scene.camera.position, control = "fly" } }
        return function()
          sl.forward(twin) -- its camera is steered first, and must not keep the keys to itself
          return sl.deferred.light(sl.deferred.gbuffer(scene), scene)
        end]],
    }
    local window <close> = Window.open(folder, { "fly.lua", "--size", "240x240", "--fps", "1" })
    local focal = 120 / math.tan(math.rad(45 / 2)) -- in pixels
    -- The ball has a radius of 1, and lies at x, y and this distance in front of the camera.
    local function wait_ball(x, y, distance)
      local expected = { focal * x / distance, focal * y / distance, 2 * focal / distance }
      window:wait_picture("the ball at " .. table.concat(expected, ", "), function(picture)
        local _, ball = picture:find "#00ff00"
        local seen = ball
          and {
            (ball.left + ball.right) / 2 - 120,
            (ball.bottom + ball.top) / 2 - 120,
            ball.right - ball.left,
          }
        return ball and pcall(support.near, expected, seen, 2)
      end)
    end
    window:key "F6" -- each step is then one second, or 4 metres, however slow the machine
    wait_ball(0, 0, 20)
    for _, move in ipairs {
      { "q", 0, 4, 20 },
      { "d", -4, 4, 20 },
      { "w", -4, 4, 16 },
      { "e", -4, 0, 16 },
      { "a", 0, 0, 16 },
      { "s", 0, 0, 20 },
    } do
      local _ <close> = window:hold(move[1])
      window:key "F8"
      wait_ball(table.unpack(move, 2))
    end
    window:drag(100, 150, 130, 150) -- looking right moves the ball left
    window:wait_picture("the turn", function(picture)
      local _, ball = picture:find "#00ff00"
      return ball and ball.right < 110
    end)
  end)
end)
