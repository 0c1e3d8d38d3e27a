// Preloaded, this makes Mesa use the freedoms that the specifications give and other drivers take:
// - A context has exactly the version that was asked for.
// - Only a debug context reports its errors. With NO_DEBUG_CONTEXTS set, none is given.
// - A draw spoils the constant of every attribute that it reads from a buffer.
// Also, its EGL devices pass for real GPUs, and a texture that is FULL pixels wide is an error.
// With NO_BLENDING set, it is a faulty driver.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <glad/egl.h>
#include <glad/gl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

enum { FULL = 777, ATTRIBUTES = 16 };

typedef void (*Function)(void);
static Function (*find_real)(const char *name);
#define REAL(type, name) ((type)find_real(name))

static int major, minor;
static bool is_debug, is_device;

static const GLubyte *get_string(GLenum name) {
  static char version[32];
  snprintf(version, sizeof version, "%d.%d Strict", major, minor);
  if (name == GL_VERSION) return (const GLubyte *)version;
  if (name == GL_RENDERER) return (const GLubyte *)(is_device ? "a real GPU" : "software");
  return REAL(PFNGLGETSTRINGPROC, "glGetString")(name);
}

static void set_callback(GLDEBUGPROC callback, const void *user) {
  if (is_debug) REAL(PFNGLDEBUGMESSAGECALLBACKPROC, "glDebugMessageCallback")(callback, user);
}

static void make_texture(GLenum target, GLint level, GLint stored, GLsizei width, GLsizei height,
                         GLint border, GLenum format, GLenum type, const void *pixels) {
  PFNGLTEXIMAGE2DPROC make = REAL(PFNGLTEXIMAGE2DPROC, "glTexImage2D");
  make(target, level, stored, width == FULL ? -1 : width, height, border, format, type, pixels);
}

static void draw(GLenum mode, GLint first, GLsizei count, GLsizei instances) {
  if (getenv("NO_BLENDING")) REAL(PFNGLDISABLEPROC, "glDisable")(GL_BLEND);
  REAL(PFNGLDRAWARRAYSINSTANCEDPROC, "glDrawArraysInstanced")(mode, first, count, instances);
  PFNGLGETVERTEXATTRIBIVPROC get = REAL(PFNGLGETVERTEXATTRIBIVPROC, "glGetVertexAttribiv");
  for (GLuint location = 0; location < ATTRIBUTES; location++) {
    GLint is_fed = 0;
    get(location, GL_VERTEX_ATTRIB_ARRAY_ENABLED, &is_fed);
    if (is_fed) REAL(PFNGLVERTEXATTRIB4FPROC, "glVertexAttrib4f")(location, 0.5F, 0.5F, 0.5F, 0.5F);
  }
}

static EGLContext create_context(EGLDisplay display, EGLConfig config, EGLContext shared,
                                 const EGLint *wanted) {
  EGLint given[32] = {0};
  int i = 0;
  for (; wanted[i] != EGL_NONE; i += 2) {
    given[i] = wanted[i], given[i + 1] = wanted[i + 1];
    if (wanted[i] == EGL_CONTEXT_MAJOR_VERSION) major = wanted[i + 1];
    if (wanted[i] == EGL_CONTEXT_MINOR_VERSION) minor = wanted[i + 1];
    if (wanted[i] != EGL_CONTEXT_FLAGS_KHR) continue;
    if (getenv("NO_DEBUG_CONTEXTS")) given[i + 1] = 0;
    is_debug = given[i + 1] & EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR;
  }
  given[i] = EGL_NONE;
  return REAL(PFNEGLCREATECONTEXTPROC, "eglCreateContext")(display, config, shared, given);
}

static EGLDisplay get_display(EGLenum platform, void *device, const EGLint *options) {
  is_device = platform == EGL_PLATFORM_DEVICE_EXT;
  return REAL(PFNEGLGETPLATFORMDISPLAYEXTPROC, "eglGetPlatformDisplayEXT")(platform, device,
                                                                           options);
}

static const char *describe_device(EGLDeviceEXT device, EGLint name) {
  (void)device, (void)name;
  return "";
}

static Function find(const char *name) {
  static const struct {
    const char *name;
    Function function;
  } REPLACED[] = {{"glGetString", (Function)get_string},
                  {"glDebugMessageCallback", (Function)set_callback},
                  {"glTexImage2D", (Function)make_texture},
                  {"glDrawArraysInstanced", (Function)draw},
                  {"eglCreateContext", (Function)create_context},
                  {"eglGetPlatformDisplayEXT", (Function)get_display},
                  {"eglQueryDeviceStringEXT", (Function)describe_device}};
  for (size_t i = 0; i < sizeof REPLACED / sizeof *REPLACED; i++)
    if (strcmp(name, REPLACED[i].name) == 0) return REPLACED[i].function;
  return find_real(name);
}

// This library has the name of EGL's, so glad opens it in place of the real one.
#undef eglGetProcAddress
Function eglGetProcAddress(const char *name) {
  if (!find_real) *(void **)&find_real = dlsym(dlopen(REAL_EGL, RTLD_NOW), "eglGetProcAddress");
  return find(name);
}

GLFWglproc glfwGetProcAddress(const char *name) {
  *(void **)&find_real = dlsym(RTLD_NEXT, "glfwGetProcAddress");
  return find(name);
}

void glfwWindowHint(int hint, int value) {
  if (hint == GLFW_CONTEXT_VERSION_MAJOR) major = value;
  if (hint == GLFW_CONTEXT_VERSION_MINOR) minor = value;
  if (hint == GLFW_OPENGL_DEBUG_CONTEXT) is_debug = value;
  ((void (*)(int, int))dlsym(RTLD_NEXT, "glfwWindowHint"))(hint, value);
}

int glfwGetWindowAttrib(GLFWwindow *window, int attribute) {
  if (attribute == GLFW_CONTEXT_VERSION_MAJOR) return major;
  if (attribute == GLFW_CONTEXT_VERSION_MINOR) return minor;
  return ((int (*)(GLFWwindow *, int))dlsym(RTLD_NEXT, "glfwGetWindowAttrib"))(window, attribute);
}
