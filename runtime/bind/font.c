// Rasterises single glyphs. Lua finds the font, packs the atlas and lays out the text.
#include <lauxlib.h>
#include <math.h>
#include <stb_easy_font.h>
#include <stb_truetype.h>
#include <string.h>

#include "bind/bind.h"

typedef struct {
  int left, top, width, height; // from the pen on the baseline, with y down
  float advance;
} Glyph;

static unsigned char *push_bitmap(lua_State *L, Glyph glyph) {
  size_t size = (size_t)glyph.width * glyph.height;
  return memset(lua_newuserdatauv(L, size, 0), 0, size);
}

static Glyph draw_outline(lua_State *L, const stbtt_fontinfo *font, int code, float size) {
  float scale = stbtt_ScaleForMappingEmToPixels(font, size);
  int advance, right, bottom;
  Glyph glyph;
  stbtt_GetCodepointHMetrics(font, code, &advance, NULL);
  stbtt_GetCodepointBitmapBox(font, code, scale, scale, &glyph.left, &glyph.top, &right, &bottom);
  glyph.width = right - glyph.left;
  glyph.height = bottom - glyph.top;
  glyph.advance = scale * (float)advance;
  stbtt_MakeCodepointBitmap(font, push_bitmap(L, glyph), glyph.width, glyph.height, glyph.width,
                            scale, scale, code);
  return glyph;
}

// With no font on the system: stb_easy_font's ASCII, which is made of rectangles.
static Glyph draw_rectangles(lua_State *L, int code, float size) {
  enum { CELL = 12, BASELINE = 7, MOST_QUADS = 32 };
  struct {
    float x, y, z, color;
  } quads[MOST_QUADS][4];
  char text[] = {(char)(code >= ' ' && code <= '~' ? code : '?'), '\0'};
  int scale = (int)fmaxf(roundf(size / 9), 1);
  Glyph glyph = {0, -BASELINE * scale, CELL * scale, CELL * scale,
                 (float)(stb_easy_font_width(text) * scale)};
  unsigned char *bitmap = push_bitmap(L, glyph);
  int count = stb_easy_font_print(0, 0, text, NULL, quads, sizeof quads);
  for (int i = 0; i < count; i++)
    for (int y = (int)quads[i][0].y * scale; y < (int)quads[i][2].y * scale; y++)
      for (int x = (int)quads[i][0].x * scale; x < (int)quads[i][2].x * scale; x++)
        if (x < glyph.width && y < glyph.height) bitmap[y * glyph.width + x] = 255;
  return glyph;
}

// glyph(font_bytes?, codepoint, size): coverage (top row first), width, height, left, top, advance.
static int l_glyph(lua_State *L) {
  size_t length;
  const unsigned char *bytes = (const unsigned char *)luaL_optlstring(L, 1, "", &length);
  int code = (int)luaL_checkinteger(L, 2);
  float size = (float)luaL_checknumber(L, 3);
  luaL_argcheck(L, size >= 1 && size <= 512, 3, "size out of range");
  stbtt_fontinfo font;
  int start = length > 256 ? stbtt_GetFontOffsetForIndex(bytes, 0) : -1;
  Glyph glyph = start >= 0 && stbtt_InitFont(&font, bytes, start)
                    ? draw_outline(L, &font, code, size)
                    : draw_rectangles(L, code, size);
  lua_pushlstring(L, lua_touserdata(L, -1), lua_rawlen(L, -1));
  lua_pushinteger(L, glyph.width);
  lua_pushinteger(L, glyph.height);
  lua_pushinteger(L, glyph.left);
  lua_pushinteger(L, glyph.top);
  lua_pushnumber(L, glyph.advance);
  return 6;
}

void bind_font(lua_State *L) {
  lua_pushcfunction(L, l_glyph);
  lua_setfield(L, -2, "glyph");
}
