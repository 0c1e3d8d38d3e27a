// JSON text to and from Lua values.
#pragma once

#include <lua.h>

// Sets decode_json and encode_json on the table on top of the stack. bind_formats calls this.
void bind_json(lua_State *L);
