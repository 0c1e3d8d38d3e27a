// Starts OpenGL, collects its errors, and counts the objects and memory in use.
#include "gpu/internal.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

GpuLimits gpu_limits;
GpuStats gpu_stats;
GpuState gpu_state;
int gpu_screen_width = 1, gpu_screen_height = 1;

static char error[16384], warning[1024];
static bool driver_failed, driver_warned;
static GLuint query;
static GLenum query_kind;

bool gpu_fail(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(error, sizeof error, format, arguments);
  va_end(arguments);
  return false;
}

const char *gpu_error(void) {
  return error;
}

const char *gpu_take_warning(void) {
  if (!driver_warned) return NULL;
  driver_warned = false;
  return warning;
}

static void GLAD_API_PTR on_message(GLenum source, GLenum type, GLuint id, GLenum severity,
                                    GLsizei length, const GLchar *message, const void *user) {
  (void)id, (void)length, (void)user;
  // The compiler's log says the same with line numbers; speed hints are not the script's fault.
  if (source == GL_DEBUG_SOURCE_SHADER_COMPILER || type == GL_DEBUG_TYPE_PERFORMANCE) return;
  if (type == GL_DEBUG_TYPE_ERROR) {
    if (!driver_failed) gpu_fail("the OpenGL driver refused this: %s", message);
    driver_failed = true;
  } else if (severity == GL_DEBUG_SEVERITY_HIGH || severity == GL_DEBUG_SEVERITY_MEDIUM) {
    snprintf(warning, sizeof warning, "the OpenGL driver says: %s", message);
    driver_warned = true;
  }
}

bool gpu_check(void) {
  // With debug output the driver has told us already, which saves a call in each draw.
  if (GLAD_GL_KHR_debug && !driver_failed) return true;
  GLenum code = glGetError();
  bool explained = driver_failed;
  driver_failed = false;
  if (explained) return false;
  if (code == GL_OUT_OF_MEMORY) return gpu_fail("the GPU is out of memory");
  return code == GL_NO_ERROR || gpu_fail("the OpenGL driver refused this (error 0x%04x)", code);
}

static int limit(GLenum name, int most) {
  GLint value = 0;
  glGetIntegerv(name, &value);
  return value < most ? value : most;
}

bool gpu_start(GpuFunction (*find)(const char *name), size_t budget) {
  int loaded = gladLoadGL(find);
  int version = GLAD_VERSION_MAJOR(loaded) * 100 + GLAD_VERSION_MINOR(loaded) * 10;
  if (version < 330) return gpu_fail("this driver has OpenGL %.1f", version / 100.0);
  bool anisotropic = GLAD_GL_EXT_texture_filter_anisotropic;
  gpu_limits = (GpuLimits){
      .renderer = (const char *)glGetString(GL_RENDERER),
      .version = version,
      .texture_size = limit(GL_MAX_TEXTURE_SIZE, INT32_MAX),
      .texture_size_3d = limit(GL_MAX_3D_TEXTURE_SIZE, INT32_MAX),
      .layers = limit(GL_MAX_ARRAY_TEXTURE_LAYERS, INT32_MAX),
      .samples = limit(GL_MAX_SAMPLES, INT32_MAX),
      .anisotropy = anisotropic ? limit(GL_MAX_TEXTURE_MAX_ANISOTROPY, 16) : 1,
      // The unit after these is where textures are edited.
      .units = limit(GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS, GPU_MAX_UNITS + 1) - 1,
      .colors = limit(GL_MAX_DRAW_BUFFERS, GPU_MAX_COLORS),
      .tessellation = version >= 400,
      .compute = version >= 430,
  };
  gpu_stats.budget = budget;
  if (GLAD_GL_KHR_debug) {
    glEnable(GL_DEBUG_OUTPUT);
    glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS); // so that the Lua line is still on the stack
    glDebugMessageCallback(on_message, NULL);
  }
  glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
  glEnable(GL_PROGRAM_POINT_SIZE);
  glDisable(GL_DITHER);
  glPixelStorei(GL_PACK_ALIGNMENT, 1);
  glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
  gpu_forget_state();
  return gpu_check();
}

void gpu_stop(void) {
  if (!gpu_limits.version) return;
  gpu_uniforms_stop();
  gpu_meshes_stop();
}

void gpu_finish(void) {
  glFinish();
}

void gpu_query_begin(GpuQuery kind) {
  gpu_query_end();
  query_kind = kind == GPU_NANOSECONDS ? GL_TIME_ELAPSED : GL_SAMPLES_PASSED;
  glGenQueries(1, &query);
  glBeginQuery(query_kind, query);
}

uint64_t gpu_query_end(void) {
  if (!query) return 0;
  GLuint64 result = 0;
  glEndQuery(query_kind);
  glGetQueryObjectui64v(query, GL_QUERY_RESULT, &result);
  glDeleteQueries(1, &query);
  query = 0;
  return result;
}

void gpu_forget_state(void) {
  memset(&gpu_state, 0xfe, sizeof gpu_state); // equal to no real name, setting or rectangle
}

void gpu_bind_framebuffer(GLuint name) {
  if (gpu_state.framebuffer == name) return;
  gpu_state.framebuffer = name;
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, name);
  // Drawing to an sRGB texture encodes. The window shows the numbers that it is given.
  (name ? glEnable : glDisable)(GL_FRAMEBUFFER_SRGB);
}

void gpu_bind_array(GLuint name) {
  if (gpu_state.array != name) glBindVertexArray(name);
  gpu_state.array = name;
}

void *gpu_object_create(GpuKind kind, size_t size) {
  static uint64_t last_id;
  GpuObject *object = calloc(1, size);
  if (!object) {
    gpu_fail("out of memory");
    return NULL;
  }
  *object = (GpuObject){.kind = kind, .references = 1, .id = ++last_id};
  gpu_stats.live[kind]++;
  return object;
}

void gpu_object_hide(GpuObject *object) {
  gpu_stats.live[object->kind]--;
  gpu_object_account(object, 0);
}

bool gpu_object_account(GpuObject *object, size_t bytes) {
  size_t total = gpu_stats.bytes - object->bytes + bytes;
  if (bytes > object->bytes && total > gpu_stats.budget)
    return gpu_fail("this needs %zu MiB of GPU memory, with %zu MiB in use and a limit of %zu MiB",
                    bytes >> 20, gpu_stats.bytes >> 20, gpu_stats.budget >> 20);
  gpu_stats.bytes = total;
  object->bytes = bytes;
  return true;
}

void gpu_retain(GpuObject *object) {
  object->references++;
}

void gpu_release(GpuObject *object) {
  if (!object || --object->references > 0) return;
  if (object->kind == GPU_TEXTURE) gpu_texture_destroy((GpuTexture *)object);
  if (object->kind == GPU_FRAMEBUFFER) gpu_framebuffer_destroy((GpuFramebuffer *)object);
  if (object->kind == GPU_SHADER) gpu_shader_destroy((GpuShader *)object);
  if (object->kind == GPU_MESH) gpu_mesh_destroy((GpuMesh *)object);
  gpu_forget_state(); // OpenGL hands a deleted name out again
  gpu_object_hide(object);
  free(object);
}
