-- The green picture of an image intensifier, seen through its eyepiece.
local common = require "shadelua.post.common"
local options = require "shadelua.options"

return common.simple("night_vision", {
  gain = options.number(2, 0),
  color = options.color { 0.2, 1, 0.25 },
  vignette = options.number(0.6, 0),
})
