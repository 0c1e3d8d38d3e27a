// Lays a BMP out as a version 4 header, a full palette if it has one, and then the pixels.
#include "formats/bmp.h"

#include "formats/bytes.h"

#include <stdlib.h>
#include <string.h>

enum { PIXELS_FIELD = 10, HEADER_START = 14, DEPTH_FIELD = 28 }; // places in the file
enum { PLAIN_HEADER = 40, WITH_RGB_MASKS = 52, WITH_ALPHA_MASK = 56, VERSION_4 = 108 }; // sizes
enum { FULL_PALETTE = 256 * 4 };

static size_t smaller(size_t a, size_t b) {
  return a < b ? a : b;
}

static void write_field(unsigned char *field, size_t value) {
  for (int i = 0; i < 4; i++) field[i] = (unsigned char)(value >> 8 * i);
}

unsigned char *bmp_repack(const unsigned char *file, size_t *size) {
  if (*size < HEADER_START + PLAIN_HEADER || memcmp(file, "BM", 2) != 0) return NULL;
  size_t pixels = read_unsigned(file + PIXELS_FIELD, 4, LOW_BYTE_FIRST);
  size_t header = read_unsigned(file + HEADER_START, 4, LOW_BYTE_FIRST);
  if (pixels > *size || header < PLAIN_HEADER || header > pixels || pixels - header < HEADER_START)
    return NULL;
  size_t palette = read_unsigned(file + DEPTH_FIELD, 2, LOW_BYTE_FIRST) <= 8 ? FULL_PALETTE : 0;
  size_t new_pixels = HEADER_START + VERSION_4 + palette, pixel_bytes = *size - pixels;
  unsigned char *packed = calloc(new_pixels + pixel_bytes, 1);
  if (!packed) return NULL;

  // A plain header's three masks come just after it, which is where longer headers keep theirs.
  size_t kept = header >= WITH_ALPHA_MASK ? WITH_ALPHA_MASK : WITH_RGB_MASKS;
  memcpy(packed, file, smaller(HEADER_START + kept, pixels));
  memcpy(packed + HEADER_START + VERSION_4, file + HEADER_START + header,
         smaller(palette, pixels - header - HEADER_START));
  memcpy(packed + new_pixels, file + pixels, pixel_bytes);
  write_field(packed + PIXELS_FIELD, new_pixels);
  write_field(packed + HEADER_START, VERSION_4);
  *size = new_pixels + pixel_bytes;
  return packed;
}
