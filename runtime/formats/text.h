// Turns text, however an editor saved it, into UTF-8 with "\n" line ends and no byte-order mark.
#pragma once

#include <stddef.h>

// Returns a NUL-terminated string to free(), or NULL when out of memory.
char *text_normalize(const unsigned char *bytes, size_t size, size_t *length);
