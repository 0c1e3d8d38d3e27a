// Image files in memory, to and from RGBA pixels.
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum { IMAGE_LONGEST_SIDE = 16384, IMAGE_ERROR_SIZE = 160 };

typedef enum { IMAGE_RGBA8, IMAGE_RGBA16, IMAGE_RGBA32F } ImageFormat;
typedef enum { IMAGE_PNG, IMAGE_JPG, IMAGE_BMP, IMAGE_TGA, IMAGE_HDR } ImageKind;

typedef struct {
  void *pixels;
  int width, height;
  ImageFormat format;
} Image;

static inline size_t image_pixel_size(ImageFormat format) {
  return format == IMAGE_RGBA8 ? 4 : format == IMAGE_RGBA16 ? 8 : 16;
}

static inline size_t image_size(const Image *image) {
  return (size_t)image->width * (size_t)image->height * image_pixel_size(image->format);
}

// Gives the upright picture, bottom row first unless `top_first`, with pixels to free().
// On failure there is nothing to free, and `error` says why.
bool image_decode(const unsigned char *file, size_t size, bool top_first, Image *image,
                  char error[IMAGE_ERROR_SIZE]);

// Converts the RGB of a 16-bit image from sRGB to linear, and leaves other formats alone.
// OpenGL does this as it samples 8-bit textures, but has no such format with 16.
void image_linearize16(Image *image);

// `pixels` come bottom row first: RGBA32F for IMAGE_HDR, else RGBA8. JPEG and HDR have no alpha.
// Returns a file to free(), or NULL when out of memory.
unsigned char *image_encode(ImageKind kind, const void *pixels, int width, int height,
                            bool keep_alpha, size_t *size);
