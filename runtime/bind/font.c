// Rasterises single glyphs. Lua finds the font, packs the atlas and lays out the text.
#include <lauxlib.h>
#include <stb_truetype.h>
#include <string.h>

#include "bind/bind.h"

// glyph(font_bytes, codepoint, size, shift): coverage (top row first), width, height, left, top
// and advance, in pixels from the pen with y up; or nothing, if the font has no such glyph.
// stb_truetype trusts its input, so the bytes must be those of a font that the system installed.
static int l_glyph(lua_State *L) {
  size_t length;
  const unsigned char *bytes = (const unsigned char *)luaL_checklstring(L, 1, &length);
  int code = (int)luaL_checkinteger(L, 2);
  float size = (float)luaL_checknumber(L, 3), shift = (float)luaL_checknumber(L, 4);
  luaL_argcheck(L, size >= 1 && size <= 512 && shift >= 0 && shift < 1, 3, "out of range");
  stbtt_fontinfo font;
  int start = length > 256 ? stbtt_GetFontOffsetForIndex(bytes, 0) : -1;
  int glyph =
      start >= 0 && stbtt_InitFont(&font, bytes, start) ? stbtt_FindGlyphIndex(&font, code) : 0;
  if (!glyph) return 0;

  float scale = stbtt_ScaleForMappingEmToPixels(&font, size);
  int advance, left, top, right, bottom;
  stbtt_GetGlyphHMetrics(&font, glyph, &advance, NULL);
  stbtt_GetGlyphBitmapBoxSubpixel(&font, glyph, scale, scale, shift, 0, &left, &top, &right,
                                  &bottom);
  int width = right - left, height = bottom - top;
  size_t area = (size_t)width * height;
  luaL_Buffer buffer;
  unsigned char *coverage = memset(luaL_buffinitsize(L, &buffer, area), 0, area);
  stbtt_MakeGlyphBitmapSubpixel(&font, coverage, width, height, width, scale, scale, shift, 0,
                                glyph);
  luaL_pushresultsize(&buffer, area);
  lua_pushinteger(L, width);
  lua_pushinteger(L, height);
  lua_pushinteger(L, left);
  lua_pushinteger(L, -top);
  lua_pushnumber(L, scale * (float)advance);
  return 6;
}

void bind_font(lua_State *L) {
  lua_pushcfunction(L, l_glyph);
  lua_setfield(L, -2, "glyph");
}
