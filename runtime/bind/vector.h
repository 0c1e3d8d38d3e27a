// Vectors, quaternions and matrices as Lua values.
#pragma once

#include <lua.h>

// The floats of the vec, quat or mat (column by column) at `index` and their count, or NULL for
// any other value. It runs for each uniform of each draw, so it neither allocates nor raises.
const float *vector_floats(lua_State *L, int index, int *count);

// Sets the field `math` of the table on top of the stack.
void bind_vectors(lua_State *L);
