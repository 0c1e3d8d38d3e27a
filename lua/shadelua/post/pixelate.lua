-- Square blocks of one colour each.
local common = require "shadelua.post.common"
local options = require "shadelua.options"

return common.simple("pixelate", { size = options.number(8, 1) })
