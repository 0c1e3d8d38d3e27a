// Blanking only ever writes spaces, keeps every line, and leaves strict JSON as it is.
#undef NDEBUG
#include "formats/json_comments.h"

#include <assert.h>
#include <jansson.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const unsigned char *bytes, size_t size) {
  const char *given = (const char *)bytes;
  char *text = malloc(size);
  assert(text);
  memcpy(text, given, size);
  assert(json_blank_comments(text, size) <= size);
  for (size_t i = 0; i < size; i++)
    assert(text[i] == given[i] || (text[i] == ' ' && given[i] != '\n'));
  json_t *strict = json_loadb(given, size, JSON_DECODE_ANY, NULL);
  if (strict) assert(memcmp(text, given, size) == 0);
  json_decref(strict);
  free(text);
  return 0;
}
