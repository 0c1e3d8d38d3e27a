// Memory for blocks that may be as large as a model or an image.
#pragma once

#include <stddef.h>

// As realloc, for a size above 0.
void *memory_resize(void *block, size_t size);
