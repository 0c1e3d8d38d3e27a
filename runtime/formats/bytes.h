// Whole numbers as files store them, whatever this machine's byte order.
#pragma once

#include <stdint.h>

typedef enum { LOW_BYTE_FIRST, HIGH_BYTE_FIRST } ByteOrder;

static inline uint32_t read_unsigned(const unsigned char *bytes, int size, ByteOrder order) {
  uint32_t value = 0;
  for (int i = 0; i < size; i++)
    value = value << 8 | bytes[order == HIGH_BYTE_FIRST ? i : size - 1 - i];
  return value;
}
