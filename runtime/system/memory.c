// Filling a large block costs less than the page faults that go with it, so Linux is asked for
// huge pages, which have one fault in 512.
#include "system/memory.h"

#include <stdint.h>
#include <stdlib.h>

#ifdef __linux__
#include <sys/mman.h>
#include <unistd.h>
#endif

void *memory_resize(void *block, size_t size) {
  char *resized = realloc(block, size);
#ifdef MADV_HUGEPAGE
  enum { LARGE = 4 << 20 };
  if (resized && size >= LARGE) {
    size_t into_page = (uintptr_t)resized % (size_t)getpagesize();
    madvise(resized - into_page, into_page + size, MADV_HUGEPAGE); // a refusal does no harm
  }
#endif
  return resized;
}
