// The GLFW window and the queue of its events.
#include "system/context.h"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <stdio.h>

enum { QUEUE_SIZE = 1024 };

static GLFWwindow *window;
// Kept from events, since each question to an X server would wake both it and us.
static int pixel_width, pixel_height;
static bool minimised;
static char error[512];
static Event queue[QUEUE_SIZE];
static unsigned queued, taken;

static void push(EventKind kind, double x, double y) {
  bool repeats = queued != taken && queue[(queued - 1) % QUEUE_SIZE].kind == kind;
  if (repeats && kind == EVENT_MOVE) queued--; // only the latest position matters
  if (queued - taken < QUEUE_SIZE) queue[queued++ % QUEUE_SIZE] = (Event){kind, x, y};
}

bool window_next_event(Event *event) {
  if (taken == queued) return false;
  *event = queue[taken++ % QUEUE_SIZE];
  return true;
}

static void on_error(int code, const char *description) {
  (void)code;
  snprintf(error, sizeof error, "%s", description);
}

static void on_button(GLFWwindow *source, int button, int action, int modifiers) {
  (void)source, (void)modifiers;
  push(EVENT_BUTTON, button, action); // 0 up, 1 down, 2 repeated
}

static void on_key(GLFWwindow *source, int key, int scancode, int action, int modifiers) {
  (void)scancode;
  on_button(source, key, action, modifiers);
}

// GLFW counts from the top left, in units that are not pixels on every system.
static void on_move(GLFWwindow *source, double x, double y) {
  int width, height;
  glfwGetWindowSize(source, &width, &height);
  glfwGetFramebufferSize(source, &pixel_width, &pixel_height);
  if (width > 0 && height > 0)
    push(EVENT_MOVE, x * pixel_width / width, (height - 1 - y) * pixel_height / height);
}

static void on_wheel(GLFWwindow *source, double x, double y) {
  (void)source;
  push(EVENT_WHEEL, x, y);
}

static void on_expose(GLFWwindow *source) {
  (void)source;
  push(EVENT_EXPOSE, 0, 0);
}

static void report_pointer(void) {
  double x, y;
  glfwGetCursorPos(window, &x, &y);
  on_move(window, x, y);
}

static void on_resize(GLFWwindow *source, int width, int height) {
  (void)source;
  pixel_width = width;
  pixel_height = height;
  report_pointer(); // it is measured from the bottom edge, which has moved
}

static void on_minimise(GLFWwindow *source, int on) {
  (void)source;
  minimised = on;
}

WindowStatus window_open(int width, int height, const char *title, bool visible) {
  glfwSetErrorCallback(on_error);
  glfwInitHint(GLFW_COCOA_CHDIR_RESOURCES, GLFW_FALSE);
  if (!glfwInit()) return WINDOW_NO_DISPLAY;
  glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
  glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
  glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
  glfwWindowHint(GLFW_OPENGL_FORWARD_COMPAT, GLFW_TRUE);
  glfwWindowHint(GLFW_SCALE_TO_MONITOR, GLFW_TRUE);
  glfwWindowHint(GLFW_VISIBLE, visible);
  // Scripts draw into a framebuffer; the window only shows it, and is opaque.
  glfwWindowHint(GLFW_ALPHA_BITS, 0);
  glfwWindowHint(GLFW_DEPTH_BITS, 0);
  glfwWindowHint(GLFW_STENCIL_BITS, 0);
  window = glfwCreateWindow(width, height, title, NULL, NULL);
  if (!window) return WINDOW_NO_OPENGL;
  glfwMakeContextCurrent(window);
  glfwSwapInterval(1);
  glfwSetKeyCallback(window, on_key);
  glfwSetMouseButtonCallback(window, on_button);
  glfwSetCursorPosCallback(window, on_move);
  glfwSetScrollCallback(window, on_wheel);
  glfwSetFramebufferSizeCallback(window, on_resize);
  glfwSetWindowIconifyCallback(window, on_minimise);
  glfwSetWindowRefreshCallback(window, on_expose);
  report_pointer();
  return WINDOW_OPEN;
}

const char *window_error(void) {
  return error;
}

ContextFunction window_find(const char *name) {
  return glfwGetProcAddress(name);
}

void window_close(void) {
  glfwTerminate();
  window = NULL;
}

WindowState window_poll(double seconds) {
  WindowState state = {.scale = 1};
  if (!window) return state;
  if (seconds > 0)
    glfwWaitEventsTimeout(seconds);
  else
    glfwPollEvents();
  state.width = minimised ? 0 : pixel_width;
  state.height = minimised ? 0 : pixel_height;
  glfwGetWindowContentScale(window, &state.scale, NULL);
  state.closing = glfwWindowShouldClose(window);
  return state;
}

void window_swap(void) {
  if (window) glfwSwapBuffers(window);
}

void window_capture(bool on) {
  if (!window) return;
  glfwSetInputMode(window, GLFW_CURSOR, on ? GLFW_CURSOR_DISABLED : GLFW_CURSOR_NORMAL);
  report_pointer();
}
