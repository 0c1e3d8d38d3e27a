-- Where the frames of `-o` go.
local arguments = require "shadelua.host.arguments"
local core = require "shadelua.core"
local images = require "shadelua.host.images"
local paths = require "shadelua.host.paths"

---@class sl.Output
---@field add fun(picture: sl.Texture, index: integer) takes every frame
---@field finish fun(picture: sl.Texture) takes the last one again

local function ignore() end

-- Only "%d" or "%04d" in the file's own name stands for a number. Any other "%" is itself.
local function numbered(path)
  local before, number, after = paths.name(path):match "^(.*)(%%0[1-9]d)(.*)$"
  if not before then
    before, number, after = paths.name(path):match "^(.*)(%%d)([^%a].*)$"
  end
  return before
    and function(index)
      return paths.folder(path) .. before .. number:format(index) .. after
    end
end

---@param path? string none for `--headless`
---@return sl.Output
local function open(path)
  if not path then
    return { add = ignore, finish = ignore }
  elseif not images.KINDS[paths.extension(path)] then
    arguments.refuse("cannot write '%s': its name must end in .png, .jpg, .bmp, .tga or .hdr", path)
  end
  -- Better now than after a long render.
  local exists, reason = core.stat(paths.folder(path) .. ".")
  if not exists then
    error(("cannot write '%s': %s"):format(path, reason), 0)
  end
  local name_of = numbered(path)
  local function save(picture, index)
    images.save(picture, name_of and name_of(index) or path, nil, true)
  end
  return name_of and { add = save, finish = ignore } or { add = ignore, finish = save }
end

return open
