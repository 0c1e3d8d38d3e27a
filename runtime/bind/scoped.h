// Memory from C libraries that is released when a binding returns or raises.
#pragma once

#include <lua.h>

// Pushes an owner, which must stay on the stack, and returns its empty slot. Call this first and
// then acquire into the slot, so that nothing can raise in between.
void **bind_scoped(lua_State *L, void (*release)(void *));
