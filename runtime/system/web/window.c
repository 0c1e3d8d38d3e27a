// The page's picture as a window: the worker sends it each frame, and queues its events.
#include <emscripten.h>
#include <stddef.h>

#include "system/context.h"

static const char *error;

// clang-format off
EM_JS(bool, host_has_window, (void), { return Boolean(Module.host.window); })
EM_JS(void, host_poll, (int *width, int *height, float *scale), {
  const size = Module.host.window.size;
  HEAP32[width >> 2] = size.width;
  HEAP32[height >> 2] = size.height;
  HEAPF32[scale >> 2] = size.scale;
})
EM_JS(bool, host_next_event, (EventKind *kind, double *x, double *y), {
  const event = Module.host.window.events.shift();
  if (event) [HEAP32[kind >> 2], HEAPF64[x >> 3], HEAPF64[y >> 3]] = event;
  return Boolean(event);
})
EM_JS(void, host_swap, (void), { Module.host.window.show(Module.host.screen.takePicture()); })
EM_JS(void, host_capture, (bool on), { Module.host.window.capture(Boolean(on)); })
EM_JS(void, host_report, (const char *json), { Module.host.window.report(UTF8ToString(json)); })
// clang-format on

// The page chooses the size and the title.
WindowStatus window_open(int width, int height, const char *title, bool visible) {
  (void)width, (void)height, (void)title;
  if (!visible || !host_has_window()) {
    error = "only the page's live picture has one";
    return WINDOW_NO_DISPLAY;
  }
  error = headless_open(false);
  return error ? WINDOW_NO_OPENGL : WINDOW_OPEN;
}

const char *window_error(void) {
  return error;
}

ContextFunction window_find(const char *name) {
  return headless_find(name);
}

void window_close(void) {
}

WindowState window_poll(double seconds) {
  (void)seconds;
  WindowState state = {.scale = 1};
  if (host_has_window()) host_poll(&state.width, &state.height, &state.scale);
  return state;
}

bool window_next_event(Event *event) {
  return host_has_window() && host_next_event(&event->kind, &event->x, &event->y);
}

// The page puts a dropped file into its project.
const char *window_take_drop(void) {
  return NULL;
}

void window_set_title(const char *title) {
  (void)title;
}

void window_swap(void) {
  host_swap();
}

double window_pace(void) {
  return 0;
}

void window_capture(bool on) {
  if (host_has_window()) host_capture(on);
}

// A browser lets only the page do that, in answer to a key or a click.
void window_fill_screen(bool on) {
  (void)on;
}

void window_report(const char *json) {
  host_report(json);
}
