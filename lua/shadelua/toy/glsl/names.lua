-- Renames the identifiers of a toy that desktop GLSL lacks, or has with another meaning.
local word_set = require("shadelua.app").word_set

local PREFIX = "sl_toy_"

-- Names free in WebGL 1 or 2, but reserved here. For the last six, see shaders/toy/packing.glsl.
local RESERVED = word_set [[
  active buffer centroid coherent common filter flat noperspective packed partition patch precise
  readonly resource restrict row_major sample shared smooth subroutine writeonly
  dmat2 dmat3 dmat4 image1D image2D image3D imageCube
  noise1 noise2 noise3 noise4 ftransform shadow1D shadow2D shadow2DProj texture1D texture3D
  texture3DLod main gl_FragColor
  packHalf2x16 packSnorm2x16 packUnorm2x16
  unpackHalf2x16 unpackSnorm2x16 unpackUnorm2x16
]]

-- What shaders/toy/main.glsl declares. Older toys use the newer of these for their own purposes.
local GIVEN = word_set [[
  iResolution iTime iGlobalTime iTimeDelta iFrame iFrameRate iMouse iDate iSampleRate
  iChannelTime iChannelResolution iChannel0 iChannel1 iChannel2 iChannel3 st_assert
]]

local OLD = {
  texture2D = "texture",
  textureCube = "texture",
  texture2DProj = "textureProj",
  texture2DLod = "textureLod",
  textureCubeLod = "textureLod",
  texture2DLodEXT = "textureLod",
  textureCubeLodEXT = "textureLod",
  texture2DGradEXT = "textureGrad",
  textureCubeGradEXT = "textureGrad",
}

-- The fields of iCh0 to iCh3.
local CHANNEL_FIELDS =
  { sampler = "iChannel#", size = "iChannelResolution[#]", time = "iChannelTime[#]", loaded = "1" }

-- The names that the toy has given a meaning of its own, where the usual one would clash.
local function find_own(code, declarations)
  local declared, own = {}, {}
  for _, found in ipairs(declarations) do
    local name = found.name.text
    declared[name] = true
    if GIVEN[name] and found.before == "uniform" then
      found.name.text = PREFIX .. name -- pasted with the site's header: set this copy aside
    elseif OLD[name] or GIVEN[name] and (found.kind == "global" or found.kind == "function") then
      own[name] = true
    end
  end
  for _, token in ipairs(code) do
    local modern = not own[token.text] and OLD[token.text]
    own[modern or ""] = declared[modern]
  end
  return own
end

local function respell_channel(code, at)
  local channel = code[at].text:match "^iCh([0-3])$"
  local field = channel and code[at + 2] and code[at + 1].text == "." and code[at + 2].text
  if CHANNEL_FIELDS[field] then
    code[at].text, code[at + 1].text, code[at + 2].text =
      CHANNEL_FIELDS[field]:gsub("#", channel), "", ""
  end
end

---Edits `code` in place.
---@param code sl.Token[]
---@param declarations sl.Declaration[]
local function respell(code, declarations)
  local own = find_own(code, declarations)
  for at, token in ipairs(code) do
    local word = token.text
    token.text = (RESERVED[word] or own[word]) and PREFIX .. word or OLD[word] or word
    respell_channel(code, at)
  end
end

return { respell = respell, PREFIX = PREFIX, GIVEN = GIVEN, OLD = OLD }
