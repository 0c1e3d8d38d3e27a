// The GPU layer: textures, framebuffers, shaders, meshes and draws over OpenGL 3.3 core.
// A function that can fail returns false or NULL and leaves the reason in gpu_error().
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { GPU_MAX_COLORS = 8, GPU_MAX_UNITS = 32, GPU_MAX_ATTRIBUTES = 16, GPU_NAME_SIZE = 64 };

// Device

typedef enum { GPU_TEXTURE, GPU_FRAMEBUFFER, GPU_SHADER, GPU_MESH, GPU_KINDS } GpuKind;

typedef struct {
  const char *renderer;
  int version; // 330 for OpenGL 3.3
  int texture_size, texture_size_3d, layers, samples, anisotropy, units, colors;
  bool tessellation, compute;
} GpuLimits;

typedef struct {
  int live[GPU_KINDS];
  size_t bytes, budget;
  int draws, compiles;
} GpuStats;

extern GpuLimits gpu_limits;
extern GpuStats gpu_stats;

typedef void (*GpuFunction)(void);
bool gpu_start(GpuFunction (*find)(const char *name), size_t budget);
void gpu_stop(void);
void gpu_finish(void);
const char *gpu_error(void);
// The driver's warning since the last call, or NULL.
const char *gpu_take_warning(void);

// Measures the draws in between. One query runs at a time, and its end waits for the GPU.
typedef enum { GPU_NANOSECONDS, GPU_SAMPLES_PASSED } GpuQuery;
void gpu_query_begin(GpuQuery kind);
uint64_t gpu_query_end(void);

// The first member of all four kinds.
typedef struct {
  GpuKind kind;
  int references;
  uint64_t id;      // never reused
  uint64_t version; // grows whenever the contents change
  size_t bytes;
  void *user; // for the layer above
  char label[GPU_NAME_SIZE];
} GpuObject;

void gpu_retain(GpuObject *object);
void gpu_release(GpuObject *object);

// Textures

typedef enum { GPU_2D, GPU_CUBE, GPU_ARRAY, GPU_3D, GPU_TEXTURE_TYPES } GpuTextureType;
typedef enum { GPU_NORMALIZED, GPU_REAL, GPU_SIGNED, GPU_UNSIGNED, GPU_DEPTH } GpuContent;
typedef enum { GPU_U8, GPU_U16, GPU_F32, GPU_I32, GPU_U32 } GpuScalar;
typedef enum { GPU_LINEAR, GPU_NEAREST } GpuFilter;
typedef enum { GPU_CLAMP, GPU_REPEAT, GPU_MIRROR } GpuWrap;
typedef enum {
  GPU_NEVER,
  GPU_LESS,
  GPU_EQUAL,
  GPU_LESS_EQUAL,
  GPU_GREATER,
  GPU_NOT_EQUAL,
  GPU_GREATER_EQUAL,
  GPU_ALWAYS,
  GPU_NO_TEST
} GpuCompare;

typedef struct {
  const char *name;
  unsigned internal;
  int channels, bytes;
  GpuContent content;
  GpuScalar packed; // how binary data for this format is laid out
} GpuFormat;

enum { GPU_FORMAT_COUNT = 31 };
extern const GpuFormat gpu_formats[GPU_FORMAT_COUNT];
extern const char *const gpu_texture_type_names[], *const gpu_compare_names[];
const GpuFormat *gpu_format(const char *name);
size_t gpu_scalar_size(GpuScalar scalar);
bool gpu_is_integer(const GpuFormat *format);

typedef struct {
  GpuTextureType type;
  const GpuFormat *format;
  int width, height, layers; // layers: 1 for 2D, 6 for a cube
  int levels;                // cut to the longest chain that the size allows
  float scale;               // above 0: the size follows the screen's
} GpuTextureInfo;

typedef struct GpuFramebuffer GpuFramebuffer;
typedef struct GpuTexture {
  GpuObject object;
  GpuTextureInfo info;
  unsigned name;
  int wanted_levels;
  bool empty, hand_filled, stale_mipmaps;
  bool drawn;                 // by the GPU, at some time
  GpuFramebuffer *unresolved; // holds newer samples than this texture does
  struct GpuTexture *next_follower;
} GpuTexture;

// How a draw reads a texture. It is kept apart so that one texture can be read in several ways.
typedef struct {
  uint8_t filter, wrap[3], mipmaps, anisotropy, compare;
} GpuSampling;

typedef struct {
  int x, y, width, height, layer, layers, level;
} GpuRegion;

GpuTexture *gpu_texture_create(const GpuTextureInfo *info);
GpuTexture *gpu_texture_copy(GpuTexture *source);
GpuRegion gpu_texture_extent(const GpuTexture *texture, int level);
bool gpu_texture_contains(const GpuTexture *texture, const GpuRegion *region);
// Pixels have the format's channels when written, and four when read (one for depth).
bool gpu_texture_write(GpuTexture *texture, const GpuRegion *region, GpuScalar scalar,
                       const void *pixels);
bool gpu_texture_read(GpuTexture *texture, const GpuRegion *region, GpuScalar scalar, void *pixels);
// Copies one layer of a region to (x, y) in a 2D texture of the same format.
bool gpu_texture_blit(GpuTexture *source, const GpuRegion *region, GpuTexture *destination, int x,
                      int y);
// Resizes and empties each texture that follows the screen.
bool gpu_resize_screen(int width, int height);

// Framebuffers

typedef struct {
  GpuTexture *texture;
  int level;
  int layer; // -1 attaches them all, for gl_Layer to choose from
} GpuImage;

typedef struct {
  GpuImage images[GPU_MAX_COLORS + 1]; // the colours, then depth at GPU_MAX_COLORS
  int colors, samples;
} GpuFramebufferInfo;

struct GpuFramebuffer {
  GpuObject object;
  GpuFramebufferInfo info;
  int width, height;
  unsigned name, renderbuffers[GPU_MAX_COLORS + 1];
};

GpuFramebuffer *gpu_framebuffer_create(const GpuFramebufferInfo *info);
// The size of the attached level, which changes with the screen's if the textures follow it.
GpuRegion gpu_framebuffer_extent(const GpuFramebuffer *framebuffer);
bool gpu_copy_to_window(GpuFramebuffer *source);

// Shaders

typedef enum {
  GPU_VERTEX,
  GPU_TESS_CONTROL,
  GPU_TESS_EVALUATION,
  GPU_GEOMETRY,
  GPU_FRAGMENT,
  GPU_COMPUTE,
  GPU_STAGES
} GpuStage;

typedef enum { GPU_FLOAT, GPU_INT, GPU_UINT, GPU_BOOL, GPU_SAMPLER, GPU_IMAGE } GpuBase;

typedef struct {
  const char *name;
  unsigned code;
  GpuBase base;
  int components, columns;
  GpuTextureType texture; // these two are for samplers and images
  GpuContent content;
} GpuType;

typedef union {
  float real;
  int32_t integer;
  uint32_t natural;
} GpuValue;

typedef struct {
  char *name;
  const GpuType *type;
  int location, count, unit;
  GpuValue *values, *initial, *staged; // the driver's; the source's; the next draw's
  uint64_t staged_for;
  bool is_array;
  bool differs; // values from initial
} GpuUniform;

typedef struct {
  char name[GPU_NAME_SIZE];
  const GpuType *type;
  int location;
  bool placed; // the source gives its location
} GpuInput;

typedef struct {
  GpuTexture *texture;
  GpuSampling sampling;
} GpuBinding;

typedef struct {
  GpuObject object;
  unsigned name;
  bool compute;
  GpuUniform *uniforms;
  GpuInput inputs[GPU_MAX_ATTRIBUTES];
  GpuBinding bindings[GPU_MAX_UNITS];
  int uniform_count, input_count, unit_count;
  uint64_t serial;
} GpuShader;

// On failure `failed` is the stage whose log gpu_error() holds, or GPU_STAGES for the linker.
GpuShader *gpu_shader_create(const char *const sources[GPU_STAGES], GpuStage *failed);
// Starts a draw's uniforms. Those that are not staged after it go back to their initial values.
void gpu_shader_begin(GpuShader *shader);
// Room for all of a uniform's values.
GpuValue *gpu_shader_stage(GpuShader *shader, GpuUniform *uniform);
bool gpu_shader_stage_texture(GpuShader *shader, const GpuUniform *uniform, int element,
                              GpuBinding binding);

// Meshes

typedef enum {
  GPU_POINTS,
  GPU_LINES,
  GPU_LINE_STRIP,
  GPU_TRIANGLES,
  GPU_TRIANGLE_STRIP,
  GPU_PATCHES
} GpuPrimitive;

enum { GPU_STANDARD_ATTRIBUTES = 5 };
extern const char *const gpu_attribute_names[GPU_STANDARD_ATTRIBUTES + 1]; // by location

typedef struct {
  char name[GPU_NAME_SIZE];
  int size, count; // floats in an element; elements
  bool per_instance;
  unsigned buffer;
} GpuAttribute;

typedef struct {
  GpuObject object;
  GpuPrimitive primitive;
  int patch_size;
  GpuAttribute attributes[GPU_MAX_ATTRIBUTES];
  int attribute_count;
  int vertices, instances; // the shortest attribute of each rate; -1 instances without one
  float low[3], high[3];   // the box around the positions
  int index_count;
  uint32_t largest_index;
  unsigned array, index_buffer;
  uint64_t layout;       // grows when an attribute is added
  uint64_t wired_for[4]; // the shader, layout and instances that `array` was set up for
} GpuMesh;

GpuMesh *gpu_mesh_create(void);
const GpuAttribute *gpu_mesh_attribute(const GpuMesh *mesh, const char *name);
bool gpu_mesh_set_attribute(GpuMesh *mesh, const GpuAttribute *attribute, const float *values);
// For a mesh without attributes, whose shader goes by gl_VertexID.
bool gpu_mesh_set_count(GpuMesh *mesh, int vertices);
bool gpu_mesh_set_indices(GpuMesh *mesh, const uint32_t *indices, int count);

// Draws. A NULL target is the window.

typedef enum { GPU_ALPHA, GPU_PREMULTIPLIED, GPU_ADD, GPU_MULTIPLY, GPU_NO_BLEND } GpuBlend;
typedef enum { GPU_CULL_BACK, GPU_CULL_FRONT, GPU_NO_CULL } GpuCull;

typedef struct {
  int x, y, width, height; // a negative width means all of the target
} GpuRectangle;

typedef struct {
  GpuFramebuffer *target;
  GpuShader *shader;
  GpuMesh *mesh;               // NULL: one triangle over the whole viewport
  GpuMesh *instance_data;      // more per-instance attributes, or NULL
  int instances, first, count; // -1 instances or count: as many as there are
  GpuBlend blend;
  GpuCompare depth;
  GpuCull cull;
  bool depth_write, clockwise, wireframe;
  GpuRectangle viewport, scissor;
} GpuDraw;

bool gpu_draw(const GpuDraw *draw);
bool gpu_dispatch(GpuShader *shader, const int groups[3]);
// `color` has four numbers. Either pointer may be NULL, to leave that alone.
bool gpu_clear(GpuFramebuffer *target, const double *color, const float *depth,
               GpuRectangle scissor);
