// Makes hand-written JSON acceptable to a strict parser.
#pragma once

#include <stddef.h>

enum { JSON_DEEPEST = 128 };

// Overwrites comments and trailing commas with spaces, so that errors keep their lines.
// Returns `length`, or stops short just after a bracket that nests deeper than JSON_DEEPEST.
size_t json_blank_comments(char *text, size_t length);
