// Finds which way up a camera was held, in the EXIF data of a JPEG or PNG file.
#pragma once

#include <stddef.h>

// Returns EXIF's orientation, 1 to 8. It is 1, upright, when the file does not say.
int exif_orientation(const unsigned char *file, size_t size);
