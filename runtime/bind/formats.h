// File formats for Lua: text, images, JSON and a content hash, all on strings in memory.
// Bad content gives nil and a message; only an argument of the wrong type raises.
#pragma once

#include <lua.h>

// Sets normalize_text, decode_image, encode_image, decode_json, encode_json and hash on the table
// on top of the stack.
void bind_formats(lua_State *L);
