// A 64-bit summary of a Lua value, for cache keys and for telling whether a table has changed.
#pragma once

#include <lua.h>
#include <stdint.h>

// Mixes the value at `index` into `hash`. Plain tables count by their contents, in any order, down
// to `depth` levels; vectors by their numbers; GPU objects by identity and version; all else, and
// tables with a metatable, by address.
uint64_t fingerprint(lua_State *L, int index, uint64_t hash, int depth);
