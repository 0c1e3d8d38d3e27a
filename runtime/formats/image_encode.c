// Encodes pixels as an image file in memory, with stb_image_write.
#include "formats/image.h"

#include <math.h>
#include <stb/stb_image_write.h>
#include <stdlib.h>
#include <string.h>

enum { JPEG_QUALITY = 95 };
static const float BRIGHTEST = 1e38f; // the exponent of Radiance's RGBE ends just above this

typedef struct {
  unsigned char *bytes;
  size_t size, capacity;
  bool failed;
} Output;

static void append(void *user, void *bytes, int count) {
  Output *output = user;
  size_t size = output->size + (size_t)count;
  if (output->failed || count == 0) return;
  if (size > output->capacity) {
    unsigned char *grown = realloc(output->bytes, 2 * size);
    output->failed = !grown;
    if (!grown) return;
    output->bytes = grown;
    output->capacity = 2 * size;
  }
  memcpy(output->bytes + output->size, bytes, (size_t)count);
  output->size = size;
}

// A copy with the top row first and only the first `kept` bytes of each pixel.
static void *flip_and_pack(const char *pixels, size_t width, size_t height, size_t pixel,
                           size_t kept) {
  char *packed = calloc(width * height, kept);
  for (size_t y = 0; packed && y < height; y++) {
    const char *row = pixels + (height - 1 - y) * width * pixel;
    for (size_t x = 0; x < width; x++)
      memcpy(packed + (y * width + x) * kept, row + x * pixel, kept);
  }
  return packed;
}

static bool write_hdr(Output *output, int width, int height, float *rgb) {
  for (size_t i = 0; i < (size_t)width * (size_t)height * 3; i++)
    rgb[i] = rgb[i] > 0 ? fminf(rgb[i], BRIGHTEST) : 0; // NaN fails the comparison too
  return stbi_write_hdr_to_func(append, output, width, height, 3, rgb);
}

static bool write_kind(ImageKind kind, Output *output, int width, int height, int channels,
                       void *rows) {
  switch (kind) {
  case IMAGE_PNG:
    return stbi_write_png_to_func(append, output, width, height, channels, rows, 0);
  case IMAGE_JPG:
    return stbi_write_jpg_to_func(append, output, width, height, channels, rows, JPEG_QUALITY);
  case IMAGE_BMP:
    return stbi_write_bmp_to_func(append, output, width, height, channels, rows);
  case IMAGE_TGA:
    return stbi_write_tga_to_func(append, output, width, height, channels, rows);
  case IMAGE_HDR:
    return write_hdr(output, width, height, rows);
  }
  return false;
}

unsigned char *image_encode(ImageKind kind, const void *pixels, int width, int height,
                            bool keep_alpha, size_t *size) {
  int channels = keep_alpha && kind != IMAGE_JPG && kind != IMAGE_HDR ? 4 : 3;
  size_t sample = kind == IMAGE_HDR ? sizeof(float) : 1;
  void *rows = flip_and_pack(pixels, (size_t)width, (size_t)height, 4 * sample, channels * sample);
  Output output = {0};
  bool is_written = rows && write_kind(kind, &output, width, height, channels, rows);
  free(rows);
  *size = output.size;
  if (is_written && !output.failed) return output.bytes;
  free(output.bytes);
  return NULL;
}
