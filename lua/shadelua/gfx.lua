-- sl.gfx: textures, framebuffers, shaders, meshes and draws, as the host makes them.
local host = require "shadelua.host"
local public = require "shadelua.public"

return public.table("gfx", host.gfx)
