-- The table that `require "shadelua"` gives. Each part of the renderer loads when it is first used.
local host = require "shadelua.host"
local public = require "shadelua.public"

local PARTS =
  { "brdf", "color", "deferred", "forward", "model", "npr", "post", "scene", "shapes", "toy", "ui" }

---@class sl
local sl = {
  version = host.version,
  gfx = public.table("gfx", host.gfx),
  input = host.input,
  keep = host.public(host.keep),
  tweak = host.public(host.tweak),
  reload = host.public(host.reload),
  quit = host.quit,
}

for name, value in pairs(host.math) do
  sl[name] = value
end

return public.lazy("sl", sl, PARTS, function(name)
  return require("shadelua." .. name)
end)
