// Moves pixels out of textures and framebuffers: reads, copies, multisample resolves.
#include "gpu/internal.h"

static const GpuRectangle NO_SCISSOR = {.width = -1};

void gpu_attach(GLenum point, GpuImage image) {
  const GpuTexture *texture = image.texture;
  int level = image.level, layer = image.layer;
  if (texture->info.type == GPU_2D || layer < 0)
    glFramebufferTexture(GL_DRAW_FRAMEBUFFER, point, texture->name, level);
  else if (texture->info.type == GPU_CUBE)
    glFramebufferTexture2D(GL_DRAW_FRAMEBUFFER, point, GL_TEXTURE_CUBE_MAP_POSITIVE_X + layer,
                           texture->name, level);
  else
    glFramebufferTextureLayer(GL_DRAW_FRAMEBUFFER, point, texture->name, level, layer);
}

static bool is_depth(const GpuTexture *texture) {
  return texture->info.format->content == GPU_DEPTH;
}

// Binds a new framebuffer around one image of a texture, for the caller to delete.
static GLuint wrap(GpuImage image) {
  const GpuTexture *texture = image.texture;
  GLuint name;
  glGenFramebuffers(1, &name);
  glBindFramebuffer(GL_FRAMEBUFFER, name);
  GLenum buffer = is_depth(texture) ? GL_NONE : GL_COLOR_ATTACHMENT0;
  gpu_attach(is_depth(texture) ? GL_DEPTH_ATTACHMENT : buffer, image);
  glDrawBuffer(buffer);
  glReadBuffer(buffer);
  gpu_state.framebuffer = (GLuint)-1;
  glDisable(GL_FRAMEBUFFER_SRGB); // the stored numbers move unchanged
  return name;
}

// Copies a part of buffer `slot` of the framebuffer `source` to (x, y) in one image of a texture.
static void blit(GLuint source, int slot, GpuRegion part, GpuImage image, int x, int y) {
  const GpuTexture *texture = image.texture;
  GLuint destination = wrap(image);
  glBindFramebuffer(GL_READ_FRAMEBUFFER, source);
  glReadBuffer(is_depth(texture) ? GL_NONE : GL_COLOR_ATTACHMENT0 + slot);
  gpu_set_scissor(NO_SCISSOR);
  glBlitFramebuffer(part.x, part.y, part.x + part.width, part.y + part.height, x, y, x + part.width,
                    y + part.height, is_depth(texture) ? GL_DEPTH_BUFFER_BIT : GL_COLOR_BUFFER_BIT,
                    GL_NEAREST);
  glDeleteFramebuffers(1, &destination);
}

void gpu_framebuffer_resolve(GpuFramebuffer *framebuffer) {
  const GpuFramebufferInfo *info = &framebuffer->info;
  for (int slot = 0; slot <= GPU_MAX_COLORS; slot++) {
    GpuTexture *texture = info->images[slot].texture;
    if (!texture || texture->unresolved != framebuffer) continue;
    blit(framebuffer->name, slot, gpu_framebuffer_extent(framebuffer), info->images[slot], 0, 0);
    texture->unresolved = NULL;
  }
}

bool gpu_texture_read(GpuTexture *texture, const GpuRegion *region, GpuScalar scalar,
                      void *pixels) {
  if (!gpu_texture_contains(texture, region)) return false;
  gpu_texture_refresh(texture);
  GLuint source = wrap((GpuImage){texture, region->level, region->layer});
  glReadPixels(region->x, region->y, region->width, region->height,
               gpu_transfer_format(texture->info.format, 4), gpu_transfer_type(scalar), pixels);
  glDeleteFramebuffers(1, &source);
  return gpu_check();
}

GpuTexture *gpu_texture_copy(GpuTexture *source) {
  GpuTextureInfo info = source->info;
  info.scale = 0;
  GpuTexture *copy = gpu_texture_create(&info);
  if (!copy) return NULL;
  gpu_texture_refresh(source);
  copy->empty = source->empty;
  copy->hand_filled = source->hand_filled;
  copy->drawn = source->drawn;
  for (int level = 0; level < info.levels; level++) {
    for (int layer = 0; layer < gpu_texture_extent(source, level).layers; layer++) {
      GLuint from = wrap((GpuImage){source, level, layer});
      blit(from, 0, gpu_texture_extent(source, level), (GpuImage){copy, level, layer}, 0, 0);
      glDeleteFramebuffers(1, &from);
    }
  }
  if (gpu_check()) return copy;
  gpu_release(&copy->object);
  return NULL;
}

bool gpu_texture_blit(GpuTexture *source, const GpuRegion *region, GpuTexture *destination, int x,
                      int y) {
  if (!gpu_texture_contains(source, region)) return false;
  gpu_texture_refresh(source);
  gpu_texture_will_change(destination, 0);
  GLuint from = wrap((GpuImage){source, region->level, region->layer});
  blit(from, 0, *region, (GpuImage){destination, 0, 0}, x, y);
  glDeleteFramebuffers(1, &from);
  return gpu_check();
}

bool gpu_copy_to_window(GpuFramebuffer *source) {
  GpuRegion size = gpu_framebuffer_extent(source);
  gpu_bind_framebuffer(0);
  glBindFramebuffer(GL_READ_FRAMEBUFFER, source->name);
  glReadBuffer(GL_COLOR_ATTACHMENT0);
  gpu_set_scissor(NO_SCISSOR);
  glBlitFramebuffer(0, 0, size.width, size.height, 0, 0, gpu_screen_width, gpu_screen_height,
                    GL_COLOR_BUFFER_BIT, GL_NEAREST);
  return gpu_check();
}
