-- Copies a full-screen RGBA16F image as many times as its argument says.
local gfx = require("shadelua").gfx

local count = tonumber((...))
local targets = { gfx.framebuffer { color = "rgba16f" }, gfx.framebuffer { color = "rgba16f" } }
local shader = gfx.shader { fragment = "shadelua/copy.frag" }

return function()
  for i = 1, count do
    local uniforms = { image = targets[i % 2 + 1].color[1] }
    gfx.draw { target = targets[2 - i % 2], shader = shader, uniforms = uniforms }
  end
end
