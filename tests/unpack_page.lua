-- Writes the files of a page of the manual, as they stand at its end:
--   shadelua tests/unpack_page.lua --headless -- docs/tutorial.md FOLDER
local read_page = require "page"

local page, folder = ...
for _, section in ipairs(read_page(page)) do
  for _, block in ipairs(section) do
    if block.file then
      local file <close> = assert(io.open(folder .. "/" .. block.file, "wb"))
      assert(file:write(block.text))
    end
  end
end
