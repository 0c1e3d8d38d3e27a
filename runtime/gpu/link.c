// Compiles and links shader programs, and lists what they take in.
#include "gpu/link.h"

#include <glad/gl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "gpu/blocks.h"
#include "gpu/gaps.h"
#include "gpu/primitives.h"

enum { LOG_SIZE = 16000, UNIFORM_NAME_SIZE = 256 };

static GLuint add_stage(GLuint program, GpuStage stage, const char *source) {
  static const GLenum types[] = {GL_VERTEX_SHADER,          GL_TESS_CONTROL_SHADER,
                                 GL_TESS_EVALUATION_SHADER, GL_GEOMETRY_SHADER,
                                 GL_FRAGMENT_SHADER,        GL_COMPUTE_SHADER};
  GLuint name = glCreateShader(types[stage]);
  glShaderSource(name, 1, &source, NULL);
  glCompileShader(name);
  glAttachShader(program, name);
  return name;
}

// Fails with the log of the first stage that has not compiled.
static bool check_stages(const GLuint names[GPU_STAGES], GpuStage *failed) {
  for (GpuStage stage = 0; stage < GPU_STAGES; stage++) {
    if (!names[stage]) continue;
    GLint compiled = 0;
    char log[LOG_SIZE] = "";
    glGetShaderiv(names[stage], GL_COMPILE_STATUS, &compiled);
    glGetShaderInfoLog(names[stage], sizeof log, NULL, log);
    if (gpu_check() && (compiled || gpu_fail("%s", log))) continue;
    *failed = stage;
    return false;
  }
  return true;
}

static bool link_program(GLuint program, bool for_capture) {
  if (for_capture)
    glTransformFeedbackVaryings(program, 1, (const char *[]){"gl_Position"},
                                GL_INTERLEAVED_ATTRIBS);
  for (int i = 0; i < GPU_STANDARD_ATTRIBUTES; i++)
    glBindAttribLocation(program, i, gpu_attribute_names[i]);
  glLinkProgram(program);
  GLint linked = 0;
  char log[LOG_SIZE] = "";
  glGetProgramiv(program, GL_LINK_STATUS, &linked);
  if (!linked) glGetProgramInfoLog(program, sizeof log, NULL, log);
  return gpu_check() && (linked || gpu_fail("%s", log));
}

// WebGL compiles the stages side by side, and each question about one would wait for it. So there,
// they are checked only if the link fails, and a stage's log then replaces the link's.
static bool build(GLuint program, const char *const sources[GPU_STAGES], bool for_capture,
                  GpuStage *failed) {
  GLuint names[GPU_STAGES] = {0};
  for (GpuStage stage = 0; stage < GPU_STAGES; stage++)
    if (sources[stage]) names[stage] = add_stage(program, stage, sources[stage]);
  bool may_link = gpu_limits.is_webgl || check_stages(names, failed);
  bool is_linked = may_link && link_program(program, for_capture);
  if (!is_linked && gpu_limits.is_webgl) check_stages(names, failed);
  for (GpuStage stage = 0; stage < GPU_STAGES; stage++)
    if (names[stage]) glDeleteShader(names[stage]); // it lives on in the program
  return is_linked;
}

static bool list_inputs(GpuShader *shader) {
  GLint total = 0;
  glGetProgramiv(shader->name, GL_ACTIVE_ATTRIBUTES, &total);
  for (int i = 0; i < total && shader->input_count < GPU_MAX_ATTRIBUTES; i++) {
    GpuInput input = {0};
    GLint count;
    GLenum code;
    glGetActiveAttrib(shader->name, i, sizeof input.name, NULL, &count, &code, input.name);
    input.location = glGetAttribLocation(shader->name, input.name);
    input.type = gpu_type(code);
    if (input.location < 0) continue; // gl_VertexID and its kin
    if (!input.type || count > 1)
      return gpu_fail("vertex input '%s' must be a float, an int, a uint, a vector or a matrix",
                      input.name);
    shader->inputs[shader->input_count++] = input;
  }
  return true;
}

// Notes the values that the source gives a uniform, for the draws that leave it out.
static bool read_initial(const GpuShader *shader, GpuUniform *uniform) {
  size_t components = uniform->type->components, size = components * uniform->count;
  uniform->values = calloc(3 * size, sizeof(GpuValue));
  if (!uniform->values) return gpu_fail("out of memory");
  uniform->initial = uniform->values + size;
  uniform->staged = uniform->initial + size;
  if (gpu_limits.is_webgl) return true; // GLSL ES has no initialisers
  for (int i = 0; i < uniform->count; i++) {
    char element[UNIFORM_NAME_SIZE + 16];
    snprintf(element, sizeof element, "%s[%d]", uniform->name, i);
    GLint location = i ? glGetUniformLocation(shader->name, element) : uniform->location;
    GpuValue *value = uniform->initial + i * components;
    if (location < 0) continue;
    if (uniform->type->base == GPU_FLOAT)
      glGetUniformfv(shader->name, location, &value->real);
    else if (uniform->type->base == GPU_UINT)
      glGetUniformuiv(shader->name, location, &value->natural);
    else
      glGetUniformiv(shader->name, location, &value->integer);
  }
  memcpy(uniform->values, uniform->initial, size * sizeof(GpuValue));
  return true;
}

// Each sampler gets a unit of its own: two types of sampler on one unit fail the draw.
static bool assign_units(GpuShader *shader, GpuUniform *uniform) {
  GLint units[GPU_MAX_UNITS];
  if (uniform->count > gpu_limits.units - shader->unit_count)
    return gpu_fail("a shader can read at most %d textures", gpu_limits.units);
  if (uniform->type->base == GPU_IMAGE) {
    if (gpu_limits.version < 420)
      return gpu_fail("the image '%s' needs OpenGL 4.2, which this driver lacks", uniform->name);
    shader->stores = true;
    shader->image_count += uniform->count;
  }
  uniform->unit = shader->unit_count;
  for (int i = 0; i < uniform->count; i++) units[i] = shader->unit_count++;
  glUniform1iv(uniform->location, uniform->count, units);
  return true;
}

// Gives NULL on failure.
static GpuUniform *add_uniform(GpuShader *shader, const char *name, GpuUniform about) {
  GpuUniform *uniform = &shader->uniforms[shader->uniform_count++];
  *uniform = about;
  uniform->name = strdup(name);
  uniform->location = glGetUniformLocation(shader->name, name);
  bool added;
  if (!uniform->name)
    added = gpu_fail("out of memory");
  else if (!uniform->type)
    added = gpu_fail("uniform '%s' has a type that a script cannot set", name);
  else if (uniform->type->base >= GPU_SAMPLER)
    added = assign_units(shader, uniform);
  else
    added = read_initial(shader, uniform);
  return added ? uniform : NULL;
}

// An array of blocks has one block for each element, but lists "Block.member" only once. Each
// element gets its own "Block[1].member" here.
static bool add_members(GpuShader *shader, int index, const char *name, GpuUniform about,
                        const GpuBlock *listed_in) {
  size_t stem = strcspn(listed_in->name, "[");
  bool is_array = listed_in->name[stem];
  for (GpuBlock *block = shader->blocks; block < shader->blocks + shader->block_count; block++) {
    if (block->is_storage || strncmp(block->name, listed_in->name, stem + 1) != 0) continue;
    char element[GPU_NAME_SIZE + UNIFORM_NAME_SIZE];
    snprintf(element, sizeof element, "%s%s", block->name, name + strcspn(name, "."));
    GpuUniform *member = add_uniform(shader, is_array ? element : name, about);
    if (!member) return false;
    gpu_block_add_member(shader, block, member, index);
  }
  return true;
}

static bool list_uniform(GpuShader *shader, int index) {
  char name[UNIFORM_NAME_SIZE];
  GLint count, length, block;
  GLenum code;
  glGetActiveUniform(shader->name, index, sizeof name, &length, &count, &code, name);
  glGetActiveUniformsiv(shader->name, 1, &(GLuint){index}, GL_UNIFORM_BLOCK_INDEX, &block);
  if (strncmp(name, "gl_", 3) == 0 || strcmp(name, GPU_CLIP_COUNT) == 0) return true;
  bool is_array = length > 3 && strcmp(name + length - 3, "[0]") == 0;
  if (is_array) name[length - 3] = '\0';
  GpuUniform about = {.type = gpu_type(code), .count = count, .is_array = is_array};
  if (block >= 0) return add_members(shader, index, name, about, &shader->blocks[block]);
  return add_uniform(shader, name, about) != NULL;
}

static bool list_uniforms(GpuShader *shader) {
  GLint total = 0;
  glGetProgramiv(shader->name, GL_ACTIVE_UNIFORMS, &total);
  shader->uniforms =
      calloc((size_t)total * (shader->block_count + 1) + 1, sizeof *shader->uniforms);
  if (!shader->uniforms) return gpu_fail("out of memory");
  gpu_bind_program(shader->name, shader->sets_point_size);
  // Images first: they have far fewer units than samplers do.
  for (int images = 1; images >= 0; images--) {
    for (int i = 0; i < total; i++) {
      GLint code;
      glGetActiveUniformsiv(shader->name, 1, &(GLuint){i}, GL_UNIFORM_TYPE, &code);
      const GpuType *type = gpu_type(code);
      if ((type && type->base == GPU_IMAGE) == images && !list_uniform(shader, i)) return false;
    }
  }
  return gpu_check();
}

static void destroy(GpuObject *object) {
  GpuShader *shader = (GpuShader *)object;
  for (int i = 0; i < shader->uniform_count; i++) {
    free(shader->uniforms[i].name);
    free(shader->uniforms[i].values);
  }
  free(shader->uniforms);
  gpu_blocks_destroy(shader);
  glDeleteProgram(shader->name);
}

// A point takes its size from the last stage before the rasteriser.
static bool mentions_point_size(const char *const sources[GPU_STAGES]) {
  for (int stage = GPU_GEOMETRY; stage >= GPU_VERTEX; stage--)
    if (sources[stage]) return strstr(sources[stage], "gl_PointSize");
  return false;
}

GpuShader *gpu_shader_create(const char *const sources[GPU_STAGES], bool for_capture,
                             GpuStage *failed) {
  *failed = GPU_STAGES;
  GpuShader *shader = gpu_object_create(GPU_SHADER, sizeof *shader, destroy);
  if (!shader) return NULL;
  shader->name = glCreateProgram();
  for (GpuStage stage = 0; stage < GPU_STAGES; stage++) shader->has_stage[stage] = sources[stage];
  gpu_stats.compiles++;
  gpu_set_steady(false);
  shader->sets_point_size = mentions_point_size(sources);
  if (build(shader->name, sources, for_capture, failed) && gpu_blocks_list(shader) &&
      list_inputs(shader) && list_uniforms(shader)) {
    shader->primitives = gpu_primitives_taken(shader);
    gpu_gaps_in_shader(shader, sources[GPU_FRAGMENT]);
    return shader;
  }
  gpu_release(&shader->object);
  return NULL;
}
