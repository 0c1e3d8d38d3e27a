// Rewrites a BMP file in the one layout that stb_image reads without fault. It refuses a gap
// before the pixels, as Paint.NET leaves, and misplaces the colour masks of a 56-byte header.
#pragma once

#include <stddef.h>

// Returns a file to free() and updates `*size`. Returns NULL when the file is best left as it is:
// it is no Windows BMP, its header is damaged, or memory ran out.
unsigned char *bmp_repack(const unsigned char *file, size_t *size);
