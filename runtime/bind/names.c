// Remembers what a Lua string was found to stand for.
#include "bind/names.h"

enum { SLOT_BITS = 9 };

typedef struct {
  const void *string;
  uintptr_t owner;
  int meaning;
} Slot;

static Slot slots[1 << SLOT_BITS];

static Slot *slot_for(const void *string, uintptr_t owner) {
  return &slots[((uintptr_t)string + owner) * UINT64_C(0x9e3779b97f4a7c15) >> (64 - SLOT_BITS)];
}

int name_recall(lua_State *L, int index, uintptr_t owner) {
  const void *string = lua_topointer(L, index);
  const Slot *slot = slot_for(string, owner);
  return slot->string == string && slot->owner == owner ? slot->meaning : -1;
}

int name_remember(lua_State *L, int index, uintptr_t owner, int meaning) {
  if (lua_type(L, index) != LUA_TSTRING) return meaning;
  const void *string = lua_topointer(L, index);
  Slot *slot = slot_for(string, owner);
  lua_pushvalue(L, index);
  lua_rawsetp(L, LUA_REGISTRYINDEX, slot); // so that its address cannot pass to another
  *slot = (Slot){string, owner, meaning};
  return meaning;
}
