// Files, folders and the clock. A failure returns nil and the reason.
#include "system/files.h"

#include <string.h>
#include <uv.h>

#include "bind/bind.h"
#include "bind/errors.h"
#include "system/sleep.h"

static int fail(lua_State *L, int code) {
  lua_pushnil(L);
  lua_pushstring(L, uv_strerror(code));
  return 2;
}

static int succeed_unless(lua_State *L, int code) {
  if (code < 0) return fail(L, code);
  lua_pushboolean(L, true);
  return 1;
}

static const char *check_path(lua_State *L) {
  size_t length;
  const char *path = luaL_checklstring(L, 1, &length);
  if (strlen(path) != length) bind_fail(L, "a path cannot hold a zero byte");
  return path;
}

// stat(path): a stamp that changes with the file, its size, its time, and "file" or "folder".
static int l_stat(lua_State *L) {
  FileStatus status;
  int code = file_status(check_path(L), &status);
  if (code < 0) return fail(L, code);
  lua_pushinteger(L, (lua_Integer)status.stamp);
  lua_pushinteger(L, (lua_Integer)status.size);
  lua_pushnumber(L, status.age);
  lua_pushstring(L, status.regular ? "file" : status.folder ? "folder" : "other");
  return 4;
}

static int l_read(lua_State *L) {
  const char *path = check_path(L);
  FileStatus status;
  int code = file_status(path, &status);
  if (code == 0 && !status.regular) code = status.folder ? UV_EISDIR : UV_EFTYPE;
  if (code < 0) return fail(L, code);
  // A save may have put a longer file in its place by the time that it is opened.
  for (size_t room = status.size;; room = 2 * room + 1) {
    luaL_Buffer buffer;
    size_t size = room;
    code = file_read(path, luaL_buffinitsize(L, &buffer, size), &size);
    luaL_pushresultsize(&buffer, code < 0 ? 0 : size);
    if (code != UV_ENOBUFS) return code < 0 ? fail(L, code) : 1;
    lua_pop(L, 1);
  }
}

static int l_write(lua_State *L) {
  size_t size;
  const char *bytes = luaL_checklstring(L, 2, &size);
  return succeed_unless(L, file_write(check_path(L), bytes, size));
}

static int l_make_folder(lua_State *L) {
  uv_fs_t request;
  int code = uv_fs_mkdir(NULL, &request, check_path(L), 0777, NULL);
  uv_fs_req_cleanup(&request);
  return succeed_unless(L, code);
}

static int l_real_path(lua_State *L) {
  uv_fs_t request;
  char path[4096];
  int code = uv_fs_realpath(NULL, &request, check_path(L), NULL);
  if (code == 0) snprintf(path, sizeof path, "%s", (const char *)request.ptr);
  uv_fs_req_cleanup(&request);
  if (code < 0) return fail(L, code);
  file_use_slashes(path);
  lua_pushstring(L, path);
  return 1;
}

// temporary_file(): the path of a new, empty file. On Windows, os.tmpname gives one in the root of
// the drive, where a user may not write.
static int l_temporary_file(lua_State *L) {
  char path[4096];
  size_t length = sizeof path;
  int code = uv_os_tmpdir(path, &length);
  if (code < 0) return fail(L, code);
  uv_fs_t request;
  int file = uv_fs_mkstemp(NULL, &request, lua_pushfstring(L, "%s/shadelua-XXXXXX", path), NULL);
  if (file >= 0) snprintf(path, sizeof path, "%s", request.path);
  uv_fs_req_cleanup(&request);
  if (file < 0) return fail(L, file);
  uv_fs_close(NULL, &request, file, NULL);
  lua_pushstring(L, path);
  return 1;
}

// system(): the operating system's name, its release, and the kind of processor.
static int l_system(lua_State *L) {
  uv_utsname_t system;
  uv_os_uname(&system);
  lua_pushstring(L, system.sysname);
  lua_pushstring(L, system.release);
  lua_pushstring(L, system.machine);
  return 3;
}

static int end_request(lua_State *L) {
  uv_fs_req_cleanup(lua_touserdata(L, 1));
  return 0;
}

// list(folder): the names in it, sorted.
static int l_list(lua_State *L) {
  const char *path = check_path(L);
  uv_fs_t *request = memset(lua_newuserdatauv(L, sizeof *request, 0), 0, sizeof *request);
  luaL_setmetatable(L, "shadelua.request");
  int code = uv_fs_scandir(NULL, request, path, 0, NULL);
  if (code < 0) return fail(L, code);
  lua_newtable(L);
  uv_dirent_t entry;
  for (int i = 1; uv_fs_scandir_next(request, &entry) == 0; i++) {
    lua_pushstring(L, entry.name);
    lua_rawseti(L, -2, i);
  }
  return 1;
}

// clock(): seconds since some fixed moment.
static int l_clock(lua_State *L) {
  lua_pushnumber(L, (double)uv_hrtime() / 1e9);
  return 1;
}

static int l_sleep(lua_State *L) {
  double seconds = luaL_checknumber(L, 1);
  if (seconds > 0 && seconds < 1e6) sleep_for(seconds);
  return 0;
}

// is_terminal(): whether standard error is one.
static int l_is_terminal(lua_State *L) {
  lua_pushboolean(L, uv_guess_handle(2) == UV_TTY);
  return 1;
}

void bind_files(lua_State *L) {
  static const luaL_Reg functions[] = {{"stat", l_stat},
                                       {"read", l_read},
                                       {"write", l_write},
                                       {"make_folder", l_make_folder},
                                       {"real_path", l_real_path},
                                       {"temporary_file", l_temporary_file},
                                       {"system", l_system},
                                       {"list", l_list},
                                       {"clock", l_clock},
                                       {"sleep", l_sleep},
                                       {"is_terminal", l_is_terminal},
                                       {NULL, NULL}};
  luaL_newmetatable(L, "shadelua.request");
  lua_pushcfunction(L, end_request);
  lua_setfield(L, -2, "__gc");
  lua_pop(L, 1);
  luaL_setfuncs(L, functions, 0);
}
