// Files, through libuv.
#include "system/files.h"

#include <stdio.h>
#include <uv.h>

enum { PATH_SIZE = 4096, CHUNK = 1 << 30 };

// Ends a synchronous request and hands on its result.
static int finish(uv_fs_t *request, int result) {
  uv_fs_req_cleanup(request);
  return result;
}

int file_status(const char *path, FileStatus *status) {
  uv_fs_t request;
  int result = uv_fs_stat(NULL, &request, path, NULL);
  if (result < 0) return finish(&request, result);
  const uv_stat_t *found = &request.statbuf;
  const uint64_t parts[] = {found->st_ino,          found->st_size,        found->st_mtim.tv_sec,
                            found->st_mtim.tv_nsec, found->st_ctim.tv_sec, found->st_ctim.tv_nsec};
  uv_timeval64_t now;
  uv_gettimeofday(&now);
  *status = (FileStatus){
      .size = found->st_size,
      .age = (double)now.tv_sec - (double)found->st_mtim.tv_sec + now.tv_usec / 1e6 -
             (double)found->st_mtim.tv_nsec / 1e9,
      .regular = (found->st_mode & S_IFMT) == S_IFREG,
      .folder = (found->st_mode & S_IFMT) == S_IFDIR,
  };
  for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
    status->stamp = (status->stamp ^ parts[i]) * 0x9e3779b97f4a7c15U + (status->stamp >> 29);
  return finish(&request, 0);
}

// Opens a file, then reads or writes until *size bytes have passed or the file ends.
static int transfer(const char *path, int flags, char *bytes, size_t *size) {
  uv_fs_t request;
  int file = finish(&request, uv_fs_open(NULL, &request, path, flags, 0666, NULL));
  if (file < 0) return file;
  size_t done = 0;
  int result = 1;
  while (done < *size && result > 0) {
    uv_buf_t part = uv_buf_init(bytes + done, *size - done < CHUNK ? *size - done : CHUNK);
    result = (flags == UV_FS_O_RDONLY ? uv_fs_read : uv_fs_write)(NULL, &request, file, &part, 1,
                                                                  -1, NULL);
    if (finish(&request, result) > 0) done += result;
  }
  *size = done;
  int closed = finish(&request, uv_fs_close(NULL, &request, file, NULL));
  return result < 0 ? result : closed;
}

int file_read(const char *path, char *bytes, size_t *size) {
  return transfer(path, UV_FS_O_RDONLY, bytes, size);
}

int file_write(const char *path, const char *bytes, size_t size) {
  FileStatus status;
  // A device or a pipe cannot be replaced.
  if (file_status(path, &status) == 0 && !status.regular)
    return transfer(path, UV_FS_O_WRONLY, (char *)bytes, &size);

  // Replace what a link points to, not the link.
  uv_fs_t request;
  char target[PATH_SIZE], temporary[PATH_SIZE + 32];
  bool exists = uv_fs_realpath(NULL, &request, path, NULL) == 0;
  int length = snprintf(target, sizeof target, "%s", exists ? (const char *)request.ptr : path);
  if (finish(&request, length) >= PATH_SIZE) return UV_ENAMETOOLONG;
  snprintf(temporary, sizeof temporary, "%s.%d.part", target, (int)uv_os_getpid());

  // Whatever has that name already could be a link to another file.
  finish(&request, uv_fs_unlink(NULL, &request, temporary, NULL));
  int result =
      transfer(temporary, UV_FS_O_WRONLY | UV_FS_O_CREAT | UV_FS_O_EXCL, (char *)bytes, &size);
  if (result == 0) result = finish(&request, uv_fs_rename(NULL, &request, temporary, target, NULL));
  if (result < 0) finish(&request, uv_fs_unlink(NULL, &request, temporary, NULL));
  return result;
}
