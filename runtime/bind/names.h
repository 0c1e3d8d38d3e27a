// Remembers what a Lua string was found to stand for, such as an option or a uniform. Lua keeps one
// copy of each short string, so the next time its address is enough. Every draw asks several times.
#pragma once

#include <lua.h>
#include <stdint.h>

// `owner` tells apart the lists that names are looked up in. Gives -1 for a name that is new.
int name_recall(lua_State *L, int index, uintptr_t owner);
// Returns `meaning`.
int name_remember(lua_State *L, int index, uintptr_t owner, int meaning);
