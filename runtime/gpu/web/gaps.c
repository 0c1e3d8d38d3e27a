// What gfx offers and WebGL 2 lacks. docs/browser.md has the same list, for users.
#include "gpu/gaps.h"

#include <emscripten.h>
#include <glad/gl.h>
#include <stdio.h>
#include <string.h>

#include "gpu/web/extensions.h"
#include "gpu/web/wireframe.h"

#define DESKTOP_HAS_IT ". The desktop program has no such limit"

enum { MOST_STRIDE = 255 };

// clang-format off
EM_JS(void, host_fit_canvas, (void), { Module.host.fitCanvas(); })
// clang-format on

// The app's translation declares each output as, for example, "uvec4 sl_output1".
static GpuBase base_of_output(const char *source, const char *name) {
  const char *type = strstr(source, name) - 1;
  while (type[-1] != ' ') type--;
  return type[0] == 'u' ? GPU_UINT : type[0] == 'i' ? GPU_INT : GPU_FLOAT;
}

void gpu_gaps_in_shader(GpuShader *shader, const char *fragment_source) {
  shader->clip_count_location = glGetUniformLocation(shader->name, GPU_CLIP_COUNT);
  for (int slot = 0; slot < GPU_MAX_COLORS; slot++) {
    char name[GPU_NAME_SIZE];
    snprintf(name, sizeof name, "sl_output%d", slot);
    if (strstr(fragment_source, name) && glGetFragDataLocation(shader->name, name) >= 0)
      shader->outputs[base_of_output(fragment_source, name)] |= 1U << slot;
  }
}

// A texture that cannot be filtered as asked would read as black.
void gpu_gaps_in_sampling(const GpuUniform *uniform, const GpuTexture *texture,
                          GpuSampling *sampling) {
  for (int axis = 0; axis < 3; axis++) {
    if (sampling->wrap[axis] != GPU_BORDER) continue;
    sampling->wrap[axis] = GPU_CLAMP;
    gpu_warn("WebGL 2 has no wrap = \"border\", so uniform '%s' is clamped" DESKTOP_HAS_IT,
             uniform->name);
  }
  if (sampling->filter == GPU_NEAREST) return;
  if (texture->stored->content == GPU_DEPTH && sampling->compare == GPU_NO_TEST) {
    sampling->filter = GPU_NEAREST;
    gpu_warn("WebGL 2 filters depth only for a shadow sampler, so uniform '%s' reads the nearest "
             "texel" DESKTOP_HAS_IT,
             uniform->name);
  } else if (!web_extensions.float_linear && gpu_has_whole_floats(texture->stored)) {
    sampling->filter = GPU_NEAREST;
    gpu_warn("this device cannot filter 32-bit floats (OES_texture_float_linear), so their "
             "textures give the nearest texel" DESKTOP_HAS_IT);
  }
}

static bool is_signed(GpuScalar scalar) {
  return gpu_scalar_least(scalar) < 0;
}

bool gpu_gaps_in_attribute(const GpuInput *input, const GpuAttribute *attribute, GpuScalar *type) {
  *type = attribute->type;
  if (attribute->stride > MOST_STRIDE)
    return gpu_fail("the attribute '%s' has a stride of %d bytes, and WebGL 2 takes at most "
                    "%d" DESKTOP_HAS_IT,
                    attribute->name, attribute->stride, MOST_STRIDE);
  bool wants_sign = input->type->base == GPU_INT;
  if (input->type->base == GPU_FLOAT || is_signed(*type) == wants_sign) return true;
  *type = wants_sign ? GPU_I32 : GPU_U32; // the same bits
  return gpu_scalar_size(attribute->type) == gpu_scalar_size(*type) ||
         gpu_fail("the shader reads '%s' as %s, which WebGL 2 cannot take from type \"%s\": make "
                  "both signed or both unsigned" DESKTOP_HAS_IT,
                  input->name, input->type->name, gpu_scalar_names[attribute->type]);
}

static bool is_among(int factor, int plain) {
  return factor == plain || factor == plain + 1; // its one_minus_ comes next
}

static bool mixes_constants(GpuBlendFunction function) {
  int source = function.source, destination = function.destination;
  return (is_among(source, GPU_CONSTANT_COLOR) && is_among(destination, GPU_CONSTANT_ALPHA)) ||
         (is_among(source, GPU_CONSTANT_ALPHA) && is_among(destination, GPU_CONSTANT_COLOR));
}

static const GpuBlend *blend_of(int slot, const GpuRenderState *state, const GpuExtraState *extra) {
  if (!extra || !extra->blend_count) return &gpu_blend_presets[state->blend];
  return &extra->blends[extra->blend_count > 1 ? slot : 0];
}

static bool check_blends(const GpuFramebuffer *target, const GpuRenderState *state,
                         const GpuExtraState *extra) {
  for (int slot = 0; target && slot < target->info.colors; slot++) {
    const GpuBlend *blend = blend_of(slot, state, extra);
    const GpuTexture *texture = target->info.images[slot].texture;
    if (!web_extensions.indexed && blend->enabled != blend_of(0, state, extra)->enabled)
      return gpu_fail("this browser cannot blend only some of the targets "
                      "(OES_draw_buffers_indexed)" DESKTOP_HAS_IT);
    if (!blend->enabled) continue;
    if (mixes_constants(blend->color))
      return gpu_fail("WebGL 2 cannot use the constant's colour and its alpha in one "
                      "blend" DESKTOP_HAS_IT);
    if (!web_extensions.float_blend && gpu_has_whole_floats(texture->stored))
      return gpu_fail("this device cannot blend into format \"%s\" (EXT_float_blend): use one of "
                      "16-bit floats" DESKTOP_HAS_IT,
                      texture->info.format->name);
  }
  return true;
}

static bool stencil_faces_differ(const GpuExtraState *extra) {
  const GpuStencil *front = &extra->front, *back = &extra->back;
  return extra->has_stencil &&
         (front->value != back->value || front->read_mask != back->read_mask ||
          front->write_mask != back->write_mask);
}

static bool is_drawn_as_lines(const GpuCall *call, const GpuRenderState *state) {
  return state->wireframe && !web_extensions.polygon_mode && call->primitive >= GPU_TRIANGLES;
}

bool gpu_gaps_in_draw(const GpuCall *call, const GpuFramebuffer *target,
                      const GpuRenderState *state, const GpuExtraState *extra) {
  if (!target) host_fit_canvas(); // no sooner, since a canvas waits for the GPU to change its size
  const char *primitive = gpu_primitive_names[call->primitive];
  if (strstr(primitive, "adjacency"))
    return gpu_fail("WebGL 2 has no primitive \"%s\"" DESKTOP_HAS_IT, primitive);
  if (extra && stencil_faces_differ(extra))
    return gpu_fail("in WebGL 2, the stencil's 'back' cannot have a 'value', 'read_mask' or "
                    "'write_mask' of its own" DESKTOP_HAS_IT);
  if (extra && extra->depth_clamp && !web_extensions.depth_clamp)
    gpu_warn("this browser has no 'depth_clamp' (EXT_depth_clamp), so the draw is clipped at the "
             "near and far planes" DESKTOP_HAS_IT);
  bool is_biased = extra && (extra->bias_constant != 0 || extra->bias_slope != 0);
  if (is_drawn_as_lines(call, state) && (state->cull != GPU_NO_CULL || is_biased))
    gpu_warn("this browser draws a wireframe as lines (it lacks WEBGL_polygon_mode), to which "
             "'cull' and 'depth_bias' do not apply" DESKTOP_HAS_IT);
  return check_blends(target, state, extra);
}

// A bit for each colour texture for which the shader has an output of the right type.
static unsigned list_written(const GpuShader *shader, const GpuFramebuffer *target) {
  unsigned written = 0;
  for (int slot = 0; slot < target->info.colors; slot++) {
    GpuContent content = target->info.images[slot].texture->stored->content;
    GpuBase base = content == GPU_SIGNED ? GPU_INT : content == GPU_UNSIGNED ? GPU_UINT : GPU_FLOAT;
    written |= shader->outputs[base] & 1U << slot;
  }
  return written;
}

static void choose_buffers(const GpuFramebuffer *target, unsigned chosen) {
  GLenum buffers[GPU_MAX_COLORS];
  for (int slot = 0; slot < target->info.colors; slot++)
    buffers[slot] = chosen >> slot & 1 ? GL_COLOR_ATTACHMENT0 + slot : GL_NONE;
  glDrawBuffers(target->info.colors, buffers);
}

static void set_clip_count(GpuShader *shader, int count) {
  if (shader->clip_count_location < 0 || shader->clip_count == count) return;
  shader->clip_count = count;
  glUniform1i(shader->clip_count_location, count);
}

// WebGL refuses a draw into a texture that gets no output, so such textures are left out of it.
bool gpu_gaps_call(const GpuCall *call, GpuShader *shader, const GpuFramebuffer *target,
                   const GpuRenderState *state, const GpuExtraState *extra) {
  set_clip_count(shader, extra ? extra->clip_distances : 0);
  unsigned all = target ? (1U << target->info.colors) - 1 : 0;
  unsigned written = target ? list_written(shader, target) : 0;
  if (written != all) choose_buffers(target, written);
  bool is_done = true;
  if (is_drawn_as_lines(call, state))
    is_done = web_call_as_wireframe(call);
  else
    gpu_call(call);
  if (written != all) choose_buffers(target, all);
  return is_done;
}
