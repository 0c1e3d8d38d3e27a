// An OpenGL context on EGL, which needs neither a window nor a display.
#include "system/context.h"

#include <glad/egl.h>
#include <stddef.h>

static EGLDisplay display;
static EGLContext context;

static bool open_display(EGLDisplay candidate) {
  // clang-format off
  static const EGLint wanted[] = {
      EGL_SURFACE_TYPE, EGL_PBUFFER_BIT,
      EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT,
      EGL_NONE};
  static const EGLint version[] = {
      EGL_CONTEXT_MAJOR_VERSION, 3,
      EGL_CONTEXT_MINOR_VERSION, 3,
      EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
      EGL_NONE};
  // clang-format on
  EGLConfig config;
  EGLint count = 0;
  if (!candidate || !eglInitialize(candidate, NULL, NULL)) return false;
  display = candidate;
  // Only an initialised display tells glad which functions there are.
  if (gladLoaderLoadEGL(display) && GLAD_EGL_VERSION_1_4 && eglBindAPI(EGL_OPENGL_API) &&
      eglChooseConfig(display, wanted, &config, 1, &count) && count > 0)
    context = eglCreateContext(display, config, EGL_NO_CONTEXT, version);
  if (context && eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context)) return true;
  headless_close();
  return false;
}

const char *headless_open(void) {
  if (!gladLoaderLoadEGL(EGL_NO_DISPLAY) || !GLAD_EGL_EXT_platform_base)
    return "EGL is not installed";
  if (GLAD_EGL_MESA_platform_surfaceless &&
      open_display(eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL)))
    return NULL;
  // NVIDIA's driver offers its cards as devices instead.
  EGLDeviceEXT devices[8];
  EGLint count = 0;
  if (GLAD_EGL_EXT_platform_device && eglQueryDevicesEXT) eglQueryDevicesEXT(8, devices, &count);
  for (int i = 0; i < count; i++)
    if (open_display(eglGetPlatformDisplayEXT(EGL_PLATFORM_DEVICE_EXT, devices[i], NULL)))
      return NULL;
  return "no EGL driver here offers OpenGL 3.3";
}

ContextFunction headless_find(const char *name) {
  return eglGetProcAddress(name);
}

void headless_close(void) {
  if (!display) return;
  eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
  if (context) eglDestroyContext(display, context);
  eglTerminate(display);
  display = context = NULL;
}
