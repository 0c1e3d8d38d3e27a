-- sl.gfx: the runtime's objects and draws, plus files.
local core = require "shadelua.core"
local files = require "shadelua.host.files"
local images = require "shadelua.host.images"
local paths = require "shadelua.host.paths"
local problems = require "shadelua.host.problems"
local sandbox = require "shadelua.host.sandbox"
local shaders = require "shadelua.host.shaders"

local function texture(source, options)
  if type(source) == "string" or type(source) == "table" and source[1] ~= nil then
    return images.load(source, options)
  end
  return core.texture(source)
end

core.texture_methods.save = core.public(function(self, path, region)
  if core.type(self) ~= "texture" then
    problems.fail "call a texture's methods with a colon, as in texture:save(path)"
  end
  sandbox.forbid "texture:save"
  problems.expect(path, "string", "the path to save to")
  images.save(self, paths.join(files.calling_folder(), path), region)
end)

---@type sl.gfx
return {
  texture = core.public(texture),
  framebuffer = core.framebuffer,
  shader = core.public(shaders.create),
  mesh = core.mesh,
  clear = core.clear,
  draw = core.draw,
  dispatch = core.dispatch,
  stats = core.stats,
  limits = core.limits,
}
