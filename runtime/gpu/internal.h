// What the files of the GPU layer share, and nothing above it sees.
#pragma once

#include <glad/gl.h>

#include "gpu/gpu.h"

// What OpenGL was last told, so that a draw sends only what differs.
typedef struct {
  GLuint framebuffer, program, array, textures[GPU_MAX_UNITS];
  GpuSampling samplings[GPU_MAX_UNITS];
  int blend, depth, cull, depth_write, clockwise, wireframe;
  GpuRectangle viewport, scissor;
} GpuState;

extern GpuState gpu_state;
extern int gpu_screen_width, gpu_screen_height;

// device.c
bool gpu_fail(const char *format, ...);
// False if the driver has reported an error since the last check.
bool gpu_check(void);
void *gpu_object_create(GpuKind kind, size_t size);
// Leaves one of the layer's own objects out of the statistics.
void gpu_object_hide(GpuObject *object);
// Sets the memory that an object accounts for, unless that would pass the budget.
bool gpu_object_account(GpuObject *object, size_t bytes);
void gpu_forget_state(void);
void gpu_bind_framebuffer(GLuint name);
void gpu_bind_array(GLuint name);

// formats.c
GLenum gpu_transfer_format(const GpuFormat *format, int channels);
GLenum gpu_transfer_type(GpuScalar scalar);

// texture.c
GLenum gpu_texture_target(GpuTextureType type);
// Brings the texture up to date with its multisampled framebuffer and its own first level.
void gpu_texture_refresh(GpuTexture *texture);
void gpu_texture_will_change(GpuTexture *texture, int level);
void gpu_texture_destroy(GpuTexture *texture);

// transfer.c
void gpu_attach(GLenum point, GpuImage image);
void gpu_framebuffer_resolve(GpuFramebuffer *framebuffer);

// framebuffer.c
bool gpu_framebuffer_use(GpuFramebuffer *framebuffer);
void gpu_framebuffer_destroy(GpuFramebuffer *framebuffer);

// glsl_types.c
const GpuType *gpu_type(GLenum code);

// shader.c, uniforms.c
void gpu_shader_destroy(GpuShader *shader);
bool gpu_shader_use(GpuShader *shader, const GpuFramebuffer *target);
void gpu_uniforms_stop(void);

// mesh.c
GpuMesh *gpu_screen_triangle(void);
bool gpu_mesh_use(GpuMesh *mesh, const GpuMesh *instance_data, const GpuShader *shader);
void gpu_mesh_destroy(GpuMesh *mesh);
void gpu_meshes_stop(void);

// draw.c
void gpu_set_scissor(GpuRectangle scissor);
