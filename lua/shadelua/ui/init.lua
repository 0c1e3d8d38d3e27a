-- sl.ui: text and 2D shapes over a picture.
local public = require "shadelua.public"

---@class sl.ui
local ui = { canvas = require "shadelua.ui.canvas" }

return public.table("sl.ui", ui)
