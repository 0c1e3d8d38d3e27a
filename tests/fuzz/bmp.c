// Repacking a BMP keeps its size, depth and pixels, and a second time changes nothing.
#undef NDEBUG
#include "formats/bmp.h"
#include "formats/bytes.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const unsigned char *file, size_t size) {
  size_t packed_size = size;
  unsigned char *packed = bmp_repack(file, &packed_size);
  if (!packed) {
    assert(packed_size == size);
    return 0;
  }
  size_t before = read_unsigned(file + 10, 4, LOW_BYTE_FIRST);
  size_t after = read_unsigned(packed + 10, 4, LOW_BYTE_FIRST);
  assert(size - before == packed_size - after);
  assert(memcmp(file + before, packed + after, size - before) == 0);
  assert(memcmp(file + 18, packed + 18, 16) == 0); // width, height, planes, depth, compression

  size_t again_size = packed_size;
  unsigned char *again = bmp_repack(packed, &again_size);
  assert(again && again_size == packed_size && memcmp(again, packed, packed_size) == 0);
  free(again);
  free(packed);
  return 0;
}
