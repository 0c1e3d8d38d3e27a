// Readies a file for Assimp, which is strict about text and careless about files that end early.
#pragma once

#include <stddef.h>

typedef struct {
  char *bytes; // from malloc, with a NUL after the last one
  size_t size;
} Contents;

// May replace the contents. Returns what is wrong with the file, or NULL.
const char *prepare(const char *path, Contents *contents);
