-- Where a frame is drawn. It is double-buffered, so that a frame that fails halfway leaves
-- the last good picture whole.
local core = require "shadelua.core"
local problems = require "shadelua.app.problems"
local shaders = require "shadelua.app.glsl.shaders"

local screen = {}

screen.format = "rgba8"
---@type sl.Framebuffer? the last good picture
screen.front = nil
---@type sl.Framebuffer? the one being drawn
screen.back = nil

local COPY = { fragment = "shadelua/copy.frag" }

---Makes a black screen the target of draws that name none.
---@param width integer
---@param height integer
function screen.begin(width, height)
  local back = screen.back
  if not back or back.width ~= width or back.height ~= height then
    local _ <close> = back
    screen.back = nil
    local front = screen.front -- its depth buffer is no longer needed
    local old_depth = front and front.width == width and front.height == height and front.depth
    screen.back = core.framebuffer {
      color = screen.format,
      depth = old_depth and old_depth:with {} or true, -- a handle that outlasts `front`
      stencil = true,
      width = width,
      height = height,
      label = "screen",
    }
  end
  core.resize_screen(width, height)
  core.set_screen(screen.back)
  core.clear { color = { 0, 0, 0, 1 }, depth = 1, stencil = 0 }
end

---Stretches what a frame function returned over the screen.
---@param image any
function screen.show(image)
  if core.type(image) == "framebuffer" then
    image = image.color[1]
  end
  problems.expect(image, "texture", "what the frame function returns")
  if image.type ~= "2d" or image.format:find "i$" then
    problems.fail(
      "a %s texture of format %q cannot be shown: draw it with a shader",
      image.type,
      image.format
    )
  end
  if image.width == screen.back.width and image.height == screen.back.height then
    image = image:with { filter = "nearest" } -- the same pixels, for much less work
  end
  core.draw { shader = shaders.shared(COPY), uniforms = { image = image } }
end

---Stretches a picture over the window. It may be called in the middle of a frame.
---@param picture sl.Framebuffer
function screen.copy_to_window(picture)
  local image = picture.color[1]:with { filter = "nearest" }
  core.set_screen(nil)
  core.draw { shader = shaders.shared(COPY), uniforms = { image = image } }
  core.set_screen(screen.back)
end

function screen.accept()
  screen.front, screen.back = screen.back, screen.front
end

return screen
