-- The ways in which editors save one text. Each takes UTF-8 that has nothing past U+00FF.
local function each_code(text, format)
  return (
    text:gsub(utf8.charpattern, function(character)
      return string.pack(format, utf8.codepoint(character))
    end)
  )
end

local function ends(text, ending)
  return (text:gsub("\n", ending))
end

-- stylua: ignore
return {
  byte_order_mark = function(text) return "\xEF\xBB\xBF" .. text end,
  utf16_le = function(text) return "\xFF\xFE" .. each_code(ends(text, "\r\n"), "<I2") end,
  utf16_be = function(text) return "\xFE\xFF" .. each_code(text, ">I2") end,
  windows_1252 = function(text) return each_code(ends(text, "\r\n"), "B") end,
  cr = function(text) return ends(text, "\r") end,
  indented = function(text) return "\t " .. ends(text, " \n\t ") end,
  no_last_newline = function(text) return (text:gsub("\n$", "")) end,
}
