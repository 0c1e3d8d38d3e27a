// The atlas layout: three float targets. They say where in an atlas the maps are, and the lighting
// pass reads them there. Spare channels hold the material's factors, two to a float.
//   0: uv in the atlas; its mip level, and occlusion; red and green
//   1: sphere-map normal; depth; blue and roughness
//   2: position; metallic and specular
#include "shadelua/scene/camera.glsl"
#include "shadelua/scene/surface.glsl"

uniform sampler2D atlas_color;
uniform sampler2D atlas_material; // specular, roughness, metallic
uniform vec4 atlas_cell;          // this object's corner and size, in the atlas's uv
uniform vec2 atlas_texels;        // along the side of a cell, and the last mip level that is safe

// A float has 24 bits: 12 for each of two numbers in 0..1.
float pack_pair(float a, float b) {
  vec2 steps = round(clamp(vec2(a, b), 0.0, 1.0) * 4095.0);
  return steps.x * 4096.0 + steps.y;
}

vec2 unpack_pair(float pair) {
  return vec2(int(pair) >> 12, int(pair) & 4095) / 4095.0;
}

// Lambert's equal-area map of the sphere. It fails only straight away from the camera.
vec2 to_sphere_map(vec3 normal) {
  vec3 n = mat3(camera.view) * normal;
  return n.xy * inversesqrt(max(8.0 * n.z + 8.0, 1e-6)) + 0.5;
}

vec3 from_sphere_map(vec2 stored) {
  vec2 p = stored * 4.0 - 2.0;
  float r2 = dot(p, p);
  vec3 n = vec3(p * sqrt(max(1.0 - r2 / 4.0, 0.0)), 1.0 - r2 / 2.0);
  return normalize(mat3(camera.inverse_view) * n);
}

#ifdef ENCODING
void encode(Surface s, out vec4 texels[3]) {
  // The level comes from the uv before it wraps: the jump would read as a seam of distant texture.
  vec2 dx = dFdx(map_uv1) * atlas_texels.x, dy = dFdy(map_uv1) * atlas_texels.x;
  float level = min(0.5 * log2(max(max(dot(dx, dx), dot(dy, dy)), 1.0)), atlas_texels.y);
  vec2 in_cell = atlas_cell.xy + fract(map_uv1) * atlas_cell.zw;
  Material m = s.material;
  vec3 root = sqrt(m.color); // spends the bits on dark colours, where steps show
  float depth = -(camera.view * vec4(s.position, 1.0)).z;
  texels[0] = vec4(in_cell, pack_pair(level / 15.0, s.occlusion), pack_pair(root.r, root.g));
  texels[1] = vec4(to_sphere_map(s.normal), depth, pack_pair(root.b, m.roughness));
  texels[2] = vec4(s.position, pack_pair(m.metallic, m.specular / 5.0));
}
#endif

Surface decode(vec4 texels[3], vec2 uv, float depth) {
  vec2 level_occlusion = unpack_pair(texels[0].z), blue_roughness = unpack_pair(texels[1].w);
  vec2 metallic_specular = unpack_pair(texels[2].w);
  vec3 root = vec3(unpack_pair(texels[0].w), blue_roughness.x);
  vec3 color = textureLod(atlas_color, texels[0].xy, level_occlusion.x * 15.0).rgb;
  vec3 maps = textureLod(atlas_material, texels[0].xy, level_occlusion.x * 15.0).rgb;
  Material m = Material(root * root * color, blue_roughness.y * maps.g,
                        metallic_specular.x * maps.b, metallic_specular.y * 5.0 * maps.r);
  return Surface(texels[2].xyz, from_sphere_map(texels[1].xy), m, level_occlusion.y);
}
