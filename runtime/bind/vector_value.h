// What the vector*.c files and matrix.c share: one C type for any mathematical value from Lua.
#pragma once

// Lua aligns userdata to only 8 bytes. This lifts cglm's demands on vectors, but its mat4 stays
// aligned regardless, so the arithmetic works on copies on the C stack.
#define CGLM_ALL_UNALIGNED
#include <cglm/cglm.h>
#include <lauxlib.h>

typedef enum { INVALID, NUMBER, VEC2, VEC3, VEC4, QUAT, MAT3, MAT4 } Kind;

// Floats beyond the kind's own are zero, so cglm's vec4 functions serve vectors of any size.
typedef struct {
  union {
    float floats[16]; // column by column
    vec4 vector;
    mat3 matrix3;
    mat4 matrix4;
  };
  Kind kind;
} Value;

typedef struct {
  const char *name;
  int rows, columns;
} Shape;

extern const Shape value_shapes[];

static inline int value_size(Kind kind) {
  return value_shapes[kind].rows * value_shapes[kind].columns;
}

static inline bool value_is_matrix(Kind kind) {
  return value_shapes[kind].columns > 1;
}

// A list of two to four numbers reads as a vector. What cannot be read has the kind INVALID.
Value value_read(lua_State *L, int index);

// Reads the argument that messages call `what`, or raises. A list of four passes for a quat.
Value value_check(lua_State *L, int index, Kind kind, const char *what);

// Pushes a new vector, quat or matrix. Returns 1, so that a Lua function can end with it.
int value_push(lua_State *L, const Value *value);

// For messages: "vec3", "nil", "a list of 5". The text may be left on the Lua stack.
const char *value_describe(lua_State *L, int index);

// Raises "name: `what` should be a `wanted`, got ...".
_Noreturn void value_fail(lua_State *L, int index, const char *wanted, const char *what);

// Adds functions to the table on top of the stack. Each has its name as its first upvalue, since
// Lua cannot tell the name of a function that was reached by a tail call.
void value_add_functions(lua_State *L, const luaL_Reg *functions);

static inline const char *value_function_name(lua_State *L) {
  return lua_tostring(L, lua_upvalueindex(1));
}

// vector_functions.c. Both add to the table on top of the stack.
void vector_add_operators(lua_State *L);
void vector_add_functions(lua_State *L);

// matrix.c. The product is that of linear algebra, or INVALID where there is none.
Value matrix_product(Value *a, Value *b);
Value matrix_convert(Value *from, Kind kind);
extern const luaL_Reg matrix_functions[], quat_functions[], mat4_methods[];
extern const luaL_Reg mat4_constructors[], quat_constructors[];
