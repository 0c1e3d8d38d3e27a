// Files, through libuv. Functions return 0, or a libuv error code.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
  uint64_t stamp; // differs when the file was written, replaced or touched
  uint64_t size;
  double age; // seconds since it was written; a network drive's clock can make that negative
  bool regular, folder;
} FileStatus;

// Gives a path that Windows wrote the slashes that paths have elsewhere.
void file_use_slashes(char *path);
int file_status(const char *path, FileStatus *status);
// Reads a whole file, and sets *size to its length. Gives UV_ENOBUFS if that is more than *size.
int file_read(const char *path, char *bytes, size_t *size);
// A reader sees the old file or the new one, never a part; a failure leaves the old one.
int file_write(const char *path, const char *bytes, size_t size);
