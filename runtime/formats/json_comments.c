// One pass over JSON that knows only strings, comments, commas and brackets.
#include "formats/json_comments.h"

#include <ctype.h>
#include <string.h>

// The closing quote of the string that opens at `at`, or the last character if there is none.
static char *string_close(char *at, const char *end) {
  while (at + 1 < end && *++at != '"')
    if (*at == '\\' && at + 1 < end) at++;
  return at;
}

// Just past the comment that opens at `at`. If none does, or it never closes, that is `at` itself.
static char *comment_end(char *at, char *end) {
  if (end - at < 2 || at[0] != '/') return at;
  if (at[1] == '/') {
    char *newline = memchr(at, '\n', (size_t)(end - at));
    return newline ? newline : end;
  }
  for (char *close = at + 2; at[1] == '*' && close + 1 < end; close++)
    if (close[0] == '*' && close[1] == '/') return close + 2;
  return at;
}

size_t json_blank_comments(char *text, size_t length) {
  char *end = text + length, *comma = NULL, previous = '[';
  int depth = 0;
  for (char *at = text; at < end; at++) {
    for (char *blank = at, *stop = comment_end(at, end); blank < stop; blank++)
      if (*blank != '\n') *blank = ' ';
    if (isspace((unsigned char)*at)) continue;
    if (*at == '/') break; // the parser will stop here too
    if (*at == ']' || *at == '}') {
      if (comma) *comma = ' ';
      if (depth > 0) depth--;
    }
    if ((*at == '[' || *at == '{') && ++depth > JSON_DEEPEST) return (size_t)(at + 1 - text);
    // Only a comma after a value can be a trailing one: "[,]" stays an error.
    comma = *at == ',' && !strchr("[{,:", previous) ? at : NULL;
    previous = *at;
    if (*at == '"') at = string_close(at, end);
  }
  return length;
}
