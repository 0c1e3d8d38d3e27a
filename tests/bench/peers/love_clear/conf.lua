-- A window of shadelua's size. Sound is off, which only makes LÖVE faster.
function love.conf(settings)
  settings.window.width, settings.window.height = 1280, 720
  settings.modules.audio, settings.modules.sound = false, false
end
