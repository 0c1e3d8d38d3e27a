// The importer's answer: the size of a JSON header in 8 bytes, the header, then the blobs. The
// header lists their sizes, and refers to each by its place in that list, from 1.
#pragma once

#include <jansson.h>

// Adds to the header's list of that name, and takes over the item.
void report_add(const char *list, json_t *item);

// A JSON string from a name in any encoding.
json_t *report_text(const char *text);

// A reference to bytes that must stay in place until report_finish. NULL gives NULL.
json_t *report_blob(const void *bytes, size_t size);

// Both write the answer and end the process, so what is still in use then is never freed.
_Noreturn void report_finish(void);
_Noreturn void report_error(const char *format, ...);

// Zeroed memory. Running out is reported as an error.
void *report_allocate(size_t count, size_t size);
