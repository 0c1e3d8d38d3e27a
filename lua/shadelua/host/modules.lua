-- `require` for one run of a script: the built-in modules, then the user's, then the system's.
local chunks = require "shadelua.host.chunks"
local core = require "shadelua.core"
local files = require "shadelua.host.files"
local paths = require "shadelua.host.paths"
local problems = require "shadelua.host.problems"
local versions = require "shadelua.host.versions"

local ENDINGS = { ".lua", "/init.lua" }

---@class sl.Modules
---@field env table
---@field found table<string, { path: string?, built_in: string? }> by the asking folder and name
---@field origins table<string, string> the path that each name was first loaded from
---@field loading table<string, boolean>
---@field files table<string, sl.Versions> by chunk name: a module's file, and those it required
local Modules = {}
Modules.__index = Modules

local function is_built_in(name)
  return name == "shadelua" or name:find "^shadelua%." ~= nil
end

local function find_built_in(stem)
  for _, ending in ipairs(ENDINGS) do
    local name = stem .. ending
    local path = name:find "^shadelua/" and files.find(name)
    if path and core.stat(path) then
      return { path = path, built_in = name }
    end
  end
  return {}
end

local function find_own(stem, folder)
  for _, base in ipairs { folder, files.script_folder } do
    for _, ending in ipairs(ENDINGS) do
      local path = files.find(stem .. ending, base)
      if files.exists(path) then
        return { path = path }
      end
    end
  end
  return {}
end

function Modules:find(name)
  local folder = is_built_in(name) and "" or files.calling_folder()
  local key, stem = folder .. "\0" .. name, name:gsub("%.", "/")
  self.found[key] = self.found[key]
    or (is_built_in(name) and find_built_in or find_own)(stem, folder)
  return self.found[key]
end

local function compile(self, path, built_in)
  local chunk, problem = chunks.load(path, self.env, built_in)
  return chunk or error(problem, 0), path
end

function Modules:search_system(name)
  local package = self.env.package
  if package.preload[name] then
    return package.preload[name], ":preload:"
  end
  local path = package.searchpath and package.searchpath(name, package.path)
  if path then
    return compile(self, path)
  end
  path = package.searchpath and package.searchpath(name, package.cpath)
  if path then
    return assert(package.loadlib(path, "luaopen_" .. name:gsub("%.", "_"))), path
  end
  local file = name:gsub("%.", "/") .. ".lua"
  local _, problem = files.try_read(is_built_in(name) and files.stock(file) or files.find(file))
  problems.fail("module '%s' not found: %s", name, problem)
end

function Modules:run(key, name, found)
  if self.loading[key] then
    problems.fail(
      "module '%s' is required while it is still loading: modules cannot form a ring",
      name
    )
  end
  self.loading[key] = true
  local seen = {}
  local _ <close> = versions.record(seen)
  local _ <close> = setmetatable({}, {
    __close = function()
      self.loading[key] = nil
    end,
  })
  local loader, origin
  if found.path then
    loader, origin = compile(self, found.path, found.built_in)
  else
    loader, origin = self:search_system(name)
  end
  if found.built_in then
    -- So that a copy, once it is made, counts as a change to this module.
    files.find(found.built_in)
    self.files["=" .. found.built_in] = seen
  end
  self.origins[key] = origin
  local value, loaded = loader(name, origin), self.env.package.loaded
  loaded[key] = value == nil and (loaded[key] or true) or value
end

---@param name string
---@return any
function Modules:require(name)
  problems.expect(name, "string", "the name of a module")
  local loaded = self.env.package.loaded
  if loaded[name] ~= nil and not self.origins[name] then
    return loaded[name]
  elseif name == "shadelua.core" or name:find "^shadelua%.host%." then
    return require(name) -- the host is loaded once, and outlives every script
  end
  local found = self:find(name)
  -- Two folders may each have a module of one name.
  local clashes = found.path and (self.origins[name] or found.path) ~= found.path
  local key = clashes and paths.join("./", found.path) or name
  if loaded[key] == nil then
    self:run(key, name, found)
  end
  versions.note_all(found.built_in and self.files["=" .. found.built_in] or {})
  return loaded[key]
end

---Gives `env` its `require`.
---@param env table
---@return sl.Modules
local function create(env)
  local self = { env = env, found = {}, origins = {}, loading = {}, files = {} }
  env.require = core.public(function(name)
    return self:require(name)
  end)
  return setmetatable(self, Modules)
end

return create
