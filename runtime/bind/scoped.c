// A to-be-closed userdata around one pointer.
#include "bind/scoped.h"

#include <lauxlib.h>

typedef struct {
  void *pointer;
  void (*release)(void *);
} Owner;

static const char OWNER[] = "shadelua.scoped";

static int l_release(lua_State *L) {
  Owner *owner = luaL_checkudata(L, 1, OWNER);
  if (owner->pointer) owner->release(owner->pointer);
  owner->pointer = NULL;
  return 0;
}

void **bind_scoped(lua_State *L, void (*release)(void *)) {
  // A coroutine that dies of an error closes nothing, hence __gc.
  static const luaL_Reg methods[] = {{"__close", l_release}, {"__gc", l_release}, {NULL, NULL}};
  Owner *owner = lua_newuserdatauv(L, sizeof *owner, 0);
  *owner = (Owner){NULL, release};
  if (luaL_newmetatable(L, OWNER)) luaL_setfuncs(L, methods, 0);
  lua_setmetatable(L, -2);
  lua_toclose(L, -1);
  return &owner->pointer;
}
