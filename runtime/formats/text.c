// Guesses a text's encoding and rewrites it as UTF-8 with "\n" line ends.
#include "formats/text.h"

#include "formats/bytes.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

typedef enum { UTF8, MOSTLY_UTF8, UTF16_LE, UTF16_BE, WINDOWS_1252 } Encoding;
enum { BYTE_ORDER_MARK = 0xFEFF, REPLACEMENT = 0xFFFD, LAST_CODE = 0x10FFFF, INVALID };

// Each next_* function returns the code point at `*at` and steps past it.
static uint32_t next_utf8(const unsigned char **at, const unsigned char *end) {
  static const uint32_t smallest[] = {0, 0x80, 0x800, 0x10000}; // below these, a form is overlong
  uint32_t code = *(*at)++;
  if (code < 0x80) return code;
  int following = code >= 0xF0 ? 3 : code >= 0xE0 ? 2 : 1;
  if (code < 0xC0 || code > 0xF4 || end - *at < following) return INVALID;
  code &= 0x3F >> following;
  for (int i = 0; i < following; i++) {
    if ((**at & 0xC0) != 0x80) return INVALID;
    code = code << 6 | (*(*at)++ & 0x3F);
  }
  bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
  return code < smallest[following] || code > LAST_CODE || is_surrogate ? INVALID : code;
}

static uint32_t next_utf16(const unsigned char **at, const unsigned char *end, ByteOrder order) {
  if (end - *at < 2) {
    *at = end;
    return REPLACEMENT;
  }
  uint32_t first = read_unsigned(*at, 2, order);
  *at += 2;
  if (first < 0xD800 || first > 0xDFFF) return first;
  uint32_t second = end - *at < 2 ? 0 : read_unsigned(*at, 2, order);
  if (first >= 0xDC00 || second < 0xDC00 || second > 0xDFFF) return REPLACEMENT;
  *at += 2;
  return 0x10000 + ((first - 0xD800) << 10) + (second - 0xDC00);
}

static uint32_t next_windows_1252(const unsigned char **at) {
  // Outside 0x80..0x9F, a byte is its own code point.
  static const uint16_t from_0x80[32] = {
      0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
      0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
      0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};
  uint32_t byte = *(*at)++;
  return byte >= 0x80 && byte <= 0x9F ? from_0x80[byte - 0x80] : byte;
}

static uint32_t next_code(Encoding encoding, const unsigned char **at, const unsigned char *end) {
  if (encoding == UTF8) return next_utf8(at, end);
  if (encoding == WINDOWS_1252) return next_windows_1252(at);
  if (encoding == MOSTLY_UTF8) {
    const unsigned char *start = *at;
    uint32_t code = next_utf8(at, end);
    if (code != INVALID) return code;
    *at = start;
    return next_windows_1252(at);
  }
  return next_utf16(at, end, encoding == UTF16_LE ? LOW_BYTE_FIRST : HIGH_BYTE_FIRST);
}

static char *put_utf8(char *out, uint32_t code) {
  static const unsigned char lead[] = {0x00, 0xC0, 0xE0, 0xF0};
  int following = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  *out++ = (char)(lead[following] | code >> 6 * following);
  while (following-- > 0) *out++ = (char)(0x80 | (code >> 6 * following & 0x3F));
  return out;
}

static Encoding guess_encoding(const unsigned char *bytes, size_t size) {
  if (size >= 2 && memcmp(bytes, "\xFF\xFE", 2) == 0) return UTF16_LE;
  if (size >= 2 && memcmp(bytes, "\xFE\xFF", 2) == 0) return UTF16_BE;
  // Source code is largely ASCII, whose high byte in UTF-16 is zero. The margin keeps a stray NUL
  // from deciding.
  size_t zeros[2] = {0, 0}, margin = size / 16;
  const unsigned char *end = bytes + size;
  for (const unsigned char *at = bytes; (at = memchr(at, 0, (size_t)(end - at))); at++)
    zeros[(at - bytes) % 2]++;
  if (zeros[1] > zeros[0] + margin) return UTF16_LE;
  if (zeros[0] > zeros[1] + margin) return UTF16_BE;
  // One byte pasted from an old file must not garble all the accents of a UTF-8 one.
  size_t valid = 0, invalid = 0;
  for (const unsigned char *at = bytes; at < end;) {
    while (at + 1 < end && *at < 0x80) at++;
    uint32_t code = next_utf8(&at, end);
    invalid += code == INVALID;
    valid += code >= 0x80 && code != INVALID;
  }
  return invalid == 0 ? UTF8 : valid > invalid ? MOSTLY_UTF8 : WINDOWS_1252;
}

char *text_normalize(const unsigned char *bytes, size_t size, size_t *length) {
  const unsigned char *end = bytes + size;
  if (size >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0) bytes += 3;
  Encoding encoding = guess_encoding(bytes, (size_t)(end - bytes));
  // At worst one byte becomes three, as the euro sign does.
  char *text = calloc(size + 1, encoding == UTF8 ? 1 : 3);
  if (!text) return NULL;
  char *out = text;
  for (uint32_t previous = 0; bytes < end;) {
    // Models run to hundreds of megabytes, nearly all of it ASCII that needs no decoding.
    while (encoding == UTF8 && previous != '\r' && bytes + 1 < end && *bytes < 0x80 &&
           *bytes != '\r')
      *out++ = (char)*bytes++;
    uint32_t code = next_code(encoding, &bytes, end);
    bool is_dropped =
        (code == '\n' && previous == '\r') || (code == BYTE_ORDER_MARK && out == text);
    if (!is_dropped) out = put_utf8(out, code == '\r' ? '\n' : code);
    previous = code;
  }
  *length = (size_t)(out - text);
  return text;
}
