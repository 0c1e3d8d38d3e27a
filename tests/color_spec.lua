-- Colour conversions against the well-known D65 values of the sRGB primaries, and CIEDE2000 against
-- the test data of Sharma, Wu and Dalal (2005).
local sl = require "shadelua"
local color = sl.color

local function assert_near(expected, actual, tolerance)
  local message = ("expected %s, got %s"):format(sl.vec3(expected), actual)
  assert.is_true(sl.distance(expected, actual) <= tolerance, message)
end

local function assert_fails(text, action, ...)
  local ok, message = pcall(action, ...)
  assert.is_false(ok)
  assert.matches(text, tostring(message), 1, true)
end

describe("colour conversions", function()
  it("follow both parts of the sRGB curve", function()
    assert_near({ 0.02 / 12.92, 0.2140411, 1 }, color.srgb_to_linear { 0.02, 0.5, 1 }, 1e-6)
    assert_near({ 0.01292, 0.4613561, 1 }, color.linear_to_srgb { 0.001, 0.18, 1 }, 1e-6)
  end)

  it("give the published XYZ of white and L*a*b* of the primaries", function()
    assert_near({ 0.95047, 1, 1.08883 }, color.srgb_to_xyz "#ffffff", 1e-6)
    assert_near({ 100, 0, 0 }, color.srgb_to_lab "#fff", 1e-5)
    assert_near({ 53.2408, 80.0925, 67.2032 }, color.srgb_to_lab "#ff0000", 1e-3)
    assert_near({ 87.7347, -86.1827, 83.1793 }, color.srgb_to_lab "#00ff00", 1e-3)
    assert_near({ 32.2970, 79.1875, -107.8602 }, color.srgb_to_lab "#0000FF", 1e-3)
  end)

  it("make L* a line near black, with a slope of 24389 / 27", function()
    assert_near({ 24.389 / 27, 0, 0 }, color.linear_to_lab { 0.001, 0.001, 0.001 }, 1e-5)
  end)

  it("agree between every pair of spaces, also outside the gamut", function()
    for _, srgb in ipairs { { 0.8, 0.3, 0.1 }, { 0.01, 0.02, 0 }, { -0.2, 1.5, 0.5 } } do
      local same = {
        srgb = srgb,
        linear = color.srgb_to_linear(srgb),
        xyz = color.srgb_to_xyz(srgb),
        lab = color.srgb_to_lab(srgb),
      }
      for from, given in pairs(same) do
        for to, expected in pairs(same) do
          if from ~= to then
            assert_near(expected, color[from .. "_to_" .. to](given), to == "lab" and 1e-4 or 1e-5)
          end
        end
      end
    end
  end)
end)

describe("color.parse", function()
  it("takes text as sRGB and numbers as linear", function()
    assert_near({ 1, 0.2158605, 0 }, color.parse "#ff8000", 1e-6)
    assert.equal(color.parse "#1188ff", color.parse "#18f")
    assert.equal(sl.vec3(0.5, 2, 0), color.parse { 0.5, 2, 0 })
    assert.equal(sl.vec3(0.5), color.parse(0.5))
  end)

  it("says what is wrong with a colour", function()
    assert_fails('"#rrggbb" or "#rgb", got "red"', color.parse, "red")
    assert_fails('got "#12345"', color.parse, "#12345")
    assert_fails("three numbers, got a list of 2", color.parse, { 1, 2 })
    assert_fails('[2] is "2"', color.parse, { 1, "2", 3 })
    assert_fails("three numbers, got nil", color.parse, nil)
    assert_fails('three numbers, got "#fff"', color.linear_to_lab, "#fff")
  end)
end)

describe("colour differences", function()
  it("of 1976 are distances", function()
    assert.equal(7, color.delta_e76({ 50, 0, 0 }, sl.vec3(52, -3, 6)))
  end)

  it("of 2000 reduce to lightness over S_L between greys", function()
    assert.equal(0, color.delta_e({ 30, 0, 0 }, { 30, 0, 0 }))
    local s_l = 1 + 0.015 * 20 ^ 2 / math.sqrt(20 + 20 ^ 2)
    assert.near(20 / s_l, color.delta_e({ 60, 0, 0 }, { 80, 0, 0 }), 1e-12)
  end)

  it("of 2000 match all 34 published pairs, in either order", function()
    local corpus = os.getenv("SHADELUA_CORPUS")
    if not corpus then
      pending("set SHADELUA_CORPUS to a folder with reference/ciede2000_sharma.csv")
      return
    end
    local count = 0
    for line in io.lines(corpus .. "/reference/ciede2000_sharma.csv") do
      local row = {}
      for field in line:gmatch("[^,]+") do
        row[#row + 1] = tonumber(field)
      end
      if #row == 8 then
        local first, second = { table.unpack(row, 2, 4) }, { table.unpack(row, 5, 7) }
        assert.near(row[8], color.delta_e(first, second), 1e-4, line)
        assert.near(row[8], color.delta_e(second, first), 1e-4, line)
        count = count + 1
      end
    end
    assert.equal(34, count)
  end)
end)
