// Draws, clears and dispatches. Each states all that it needs; nothing carries over.
#include "gpu/internal.h"

#include <string.h>

const char *const gpu_compare_names[] = {"never",         "less",    "equal",
                                         "less_equal",    "greater", "not_equal",
                                         "greater_equal", "always",  NULL};

// A draw cannot be interrupted, so one that would take hours is refused.
static const int64_t MOST_VERTICES = (int64_t)1 << 31;

// Notes the wanted value and tells whether OpenGL has yet to hear of it.
static bool changes(int *state, int wanted) {
  bool differs = *state != wanted;
  *state = wanted;
  return differs;
}

static bool moves(GpuRectangle *state, GpuRectangle wanted) {
  bool differs = memcmp(state, &wanted, sizeof wanted) != 0;
  *state = wanted;
  return differs;
}

static bool enable(GLenum capability, bool on) {
  (on ? glEnable : glDisable)(capability);
  return on;
}

void gpu_set_scissor(GpuRectangle scissor) {
  if (moves(&gpu_state.scissor, scissor) && enable(GL_SCISSOR_TEST, scissor.width >= 0))
    glScissor(scissor.x, scissor.y, scissor.width, scissor.height);
}

static void set_blend(GpuBlend blend) {
  // The factors of the new and the old colour, then of the new and the old alpha.
  static const GLenum factors[][4] = {
      [GPU_ALPHA] = {GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ONE, GL_ONE_MINUS_SRC_ALPHA},
      [GPU_PREMULTIPLIED] = {GL_ONE, GL_ONE_MINUS_SRC_ALPHA, GL_ONE, GL_ONE_MINUS_SRC_ALPHA},
      [GPU_ADD] = {GL_ONE, GL_ONE, GL_ONE, GL_ONE},
      [GPU_MULTIPLY] = {GL_DST_COLOR, GL_ZERO, GL_DST_ALPHA, GL_ZERO},
  };
  if (changes(&gpu_state.blend, blend) && enable(GL_BLEND, blend != GPU_NO_BLEND))
    glBlendFuncSeparate(factors[blend][0], factors[blend][1], factors[blend][2], factors[blend][3]);
}

static void set_depth_write(bool write) {
  if (changes(&gpu_state.depth_write, write)) glDepthMask(write);
}

static void set_state(const GpuDraw *draw) {
  GpuRectangle view = draw->viewport;
  if (view.width < 0)
    view = (GpuRectangle){0, 0, draw->target ? draw->target->width : gpu_screen_width,
                          draw->target ? draw->target->height : gpu_screen_height};
  if (moves(&gpu_state.viewport, view)) glViewport(view.x, view.y, view.width, view.height);
  gpu_set_scissor(draw->scissor);
  set_blend(draw->blend);
  set_depth_write(draw->depth_write);
  if (changes(&gpu_state.depth, draw->depth) && enable(GL_DEPTH_TEST, draw->depth != GPU_NO_TEST))
    glDepthFunc(GL_NEVER + draw->depth);
  if (changes(&gpu_state.cull, draw->cull) && enable(GL_CULL_FACE, draw->cull != GPU_NO_CULL))
    glCullFace(draw->cull == GPU_CULL_BACK ? GL_BACK : GL_FRONT);
  if (changes(&gpu_state.clockwise, draw->clockwise)) glFrontFace(draw->clockwise ? GL_CW : GL_CCW);
  if (changes(&gpu_state.wireframe, draw->wireframe))
    glPolygonMode(GL_FRONT_AND_BACK, draw->wireframe ? GL_LINE : GL_FILL);
}

// Works out how much to draw. OpenGL would read past the end of a buffer without a word.
static bool measure(const GpuDraw *draw, const GpuMesh *mesh, int *count, int *instances) {
  if (mesh->index_count && mesh->largest_index >= (uint32_t)mesh->vertices)
    return gpu_fail("index %u is out of range: the mesh has %d vertices", mesh->largest_index + 1,
                    mesh->vertices);
  int total = mesh->index_buffer ? mesh->index_count : mesh->vertices;
  *count = draw->count < 0 ? total - draw->first : draw->count;
  if (draw->first > total || *count > total - draw->first)
    return gpu_fail("'first' and 'count' reach past the mesh's %d vertices", total);

  int available = mesh->instances, more = draw->instance_data ? draw->instance_data->instances : -1;
  if (available < 0 || (more >= 0 && more < available)) available = more;
  *instances = draw->instances >= 0 ? draw->instances : available >= 0 ? available : 1;
  if (available >= 0 && *instances > available)
    return gpu_fail("%d instances are asked for, but there is data for %d", *instances, available);
  return (int64_t)*count * *instances <= MOST_VERTICES ||
         gpu_fail("%d instances of %d vertices are too many for one draw", *instances, *count);
}

bool gpu_draw(const GpuDraw *draw) {
  static const GLenum modes[] = {GL_POINTS,    GL_LINES,          GL_LINE_STRIP,
                                 GL_TRIANGLES, GL_TRIANGLE_STRIP, GL_PATCHES};
  GpuMesh *mesh = draw->mesh ? draw->mesh : gpu_screen_triangle();
  int count = 0, instances = 0;
  if (draw->shader->compute) return gpu_fail("a compute shader runs through gfx.dispatch");
  if (!mesh || !measure(draw, mesh, &count, &instances) ||
      !gpu_shader_use(draw->shader, draw->target) || !gpu_framebuffer_use(draw->target) ||
      !gpu_mesh_use(mesh, draw->instance_data, draw->shader))
    return false;
  set_state(draw);
  GLenum mode = modes[mesh->primitive];
  if (mode == GL_PATCHES) glPatchParameteri(GL_PATCH_VERTICES, mesh->patch_size);
  uintptr_t offset = sizeof(uint32_t) * draw->first;
  if (mesh->index_buffer) // NOLINTNEXTLINE(performance-no-int-to-ptr): OpenGL takes it so
    glDrawElementsInstanced(mode, count, GL_UNSIGNED_INT, (void *)offset, instances);
  else
    glDrawArraysInstanced(mode, draw->first, count, instances);
  gpu_stats.draws++;
  return gpu_check();
}

bool gpu_dispatch(GpuShader *shader, const int groups[3]) {
  if (!shader->compute) return gpu_fail("gfx.dispatch needs a shader with a 'compute' stage");
  if ((int64_t)groups[0] * groups[1] * groups[2] > MOST_VERTICES)
    return gpu_fail("these are too many groups for one dispatch");
  if (!gpu_shader_use(shader, NULL)) return false;
  glDispatchCompute(groups[0], groups[1], groups[2]);
  glMemoryBarrier(GL_ALL_BARRIER_BITS);
  return gpu_check();
}

static void clear_color(int slot, GpuContent content, const double *color) {
  GpuValue values[4];
  for (int i = 0; i < 4; i++) {
    if (content == GPU_REAL || content == GPU_NORMALIZED)
      values[i].real = (float)color[i];
    else // through 64 bits, which hold both kinds of integer
      values[i].natural = color[i] > -0x1p32 && color[i] < 0x1p32 ? (uint32_t)(int64_t)color[i] : 0;
  }
  if (content == GPU_SIGNED)
    glClearBufferiv(GL_COLOR, slot, &values->integer);
  else if (content == GPU_UNSIGNED)
    glClearBufferuiv(GL_COLOR, slot, &values->natural);
  else
    glClearBufferfv(GL_COLOR, slot, &values->real);
}

bool gpu_clear(GpuFramebuffer *target, const double *color, const float *depth,
               GpuRectangle scissor) {
  if (!gpu_framebuffer_use(target)) return false;
  gpu_set_scissor(scissor);
  for (int slot = 0; color && slot < (target ? target->info.colors : 1); slot++)
    clear_color(slot, target ? target->info.images[slot].texture->info.format->content : GPU_REAL,
                color);
  if (depth) {
    set_depth_write(true);
    glClearBufferfv(GL_DEPTH, 0, depth);
  }
  return gpu_check();
}
