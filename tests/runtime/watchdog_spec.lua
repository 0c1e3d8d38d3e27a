-- Endless loops are interrupted and named; slow work is not.
local program = require "program"
local support = require "support"

local LOOP = "while true do end"

describe("an endless loop", function()
  it("is interrupted at its line, wherever it is, and the next save recovers", function()
    local folder <close> = support.folder { ["main.lua"] = program.red "0" }
    local running <close> = program.watch(folder)
    running:shows(0)
    for line, script in ipairs {
      "@",
      "return function() @ end",
      "coroutine.wrap(function() @ end)()",
      "while true do pcall(function() @ end) end",
      "while true do coroutine.resume(coroutine.create(function() @ end)) end",
      "xpcall(function() @ end, function() @ end)",
    } do
      folder:write("main.lua", ("\n"):rep(line - 1) .. script:gsub("@", LOOP))
      running:says(("main.lua:%d: interrupted"):format(line))
      assert.equal(line - 1, running:red())
      folder:write("main.lua", program.red(line))
      running:shows(line)
    end
  end)

  it("that looks like work gives way to a save", function()
    local script = 'io.stderr:write "begun\\n"\nlocal n = 0 while true do n = n + 1 end'
    local folder <close> = support.folder { ["main.lua"] = script }
    local running <close> = program.watch(folder)
    running:says "begun"
    folder:write("main.lua", program.red "5")
    running:says "main.lua:2: interrupted by a save"
    running:shows(5)
  end)

  it("ends a render with status 1", function()
    program.expect(program.run("\n" .. LOOP), 1, "main.lua:2: interrupted", "2 | " .. LOOP)
  end)
end)

describe("slow loading", function()
  it("is not cut off, even when it calls nothing and has no locals", function()
    local script = [[
      local began = os.clock()
      count = 0 while count < 1e6 do count = count + 1 end
      last = 1.5e6 / (os.clock() - began)
      while count < last do count = count + 1 end
      began = os.time()
      while os.time() < began + 2 do end
    ]]
    local folder <close> = support.folder { ["main.lua"] = script .. program.red "3" }
    local running <close> = program.watch(folder)
    running:shows(3)
    assert.is_nil(running:read("err"):find "interrupted")
  end)
end)
