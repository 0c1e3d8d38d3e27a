// Works out the surface at a fragment of a scene's object, from its factors and its maps.
// For each map that the material has, NAME_UV is its uv set and NAME_CHANNEL the channel to read.
#include "shadelua/scene/camera.glsl"
#include "shadelua/scene/surface.glsl"
#define VARYING in
#include "shadelua/scene/varyings.glsl"

uniform sampler2D color_map, normal_map, roughness_map, metallic_map, specular_map;
uniform sampler2D occlusion_map, emissive_map, opacity_map;

// Discards the fragment if it is masked out.
float read_opacity() {
  float opacity = base_color.a;
#ifdef COLOR_UV
  opacity *= texture(color_map, COLOR_UV).a;
#endif
#ifdef OPACITY_UV
  opacity *= texture(opacity_map, OPACITY_UV)[OPACITY_CHANNEL];
#endif
#ifdef ALPHA_MASK
  if (opacity < factors.w) discard;
#endif
#ifdef ALPHA_BLEND
  return opacity;
#else
  return 1.0;
#endif
}

vec3 read_emission() {
#ifdef EMISSIVE_UV
  return emissive_factor * texture(emissive_map, EMISSIVE_UV).rgb;
#else
  return emissive_factor;
#endif
}

vec3 normalize_or(vec3 v, vec3 otherwise) {
  return dot(v, v) > 1e-36 ? normalize(v) : otherwise;
}

#ifdef NORMAL_UV
// The map's red and green lean the normal the ways that u and v grow.
vec3 apply_normal_map(vec3 n) {
#ifdef HAS_TANGENT
  vec3 t = world_tangent.xyz;
  vec3 b = cross(n, t) * world_tangent.w;
#else
  // Solve for those ways from how position and uv change across the screen.
  vec3 px = dFdx(world_position), py = dFdy(world_position);
  vec2 ux = dFdx(NORMAL_UV), uy = dFdy(NORMAL_UV);
  float side = sign(ux.x * uy.y - uy.x * ux.y);
  vec3 t = (px * uy.y - py * ux.y) * side, b = (py * ux.x - px * uy.x) * side;
#endif
  t = normalize_or(t - n * dot(n, t), vec3(0.0));
  b = cross(n, t) * (dot(cross(n, t), b) < 0.0 ? -1.0 : 1.0);
  vec3 lean = texture(normal_map, NORMAL_UV).xyz * 2.0 - 1.0;
  return normalize_or(mat3(t, b, n) * vec3(lean.xy * map_strengths.x, lean.z), n);
}
#endif

vec3 read_normal() {
  float facing = gl_FrontFacing ? 1.0 : -1.0;
  vec3 to_eye = normalize(camera.position - world_position); // for lines, which have no normal
#ifdef HAS_NORMAL
  vec3 n = normalize_or(world_normal, to_eye * facing);
#else
  vec3 n = normalize_or(cross(dFdx(world_position), dFdy(world_position)), to_eye) * facing;
#endif
#ifdef NORMAL_UV
  n = apply_normal_map(n);
#endif
  return n * facing;
}

Surface read_surface() {
  Material m = Material(clamp(base_color.rgb, 0.0, 1.0), factors.x, factors.y, factors.z);
  float occlusion = 1.0;
#if defined(COLOR_UV) && !defined(COLOR_IN_ATLAS)
  m.color *= clamp(texture(color_map, COLOR_UV).rgb, 0.0, 1.0); // as a G-buffer would
#endif
#if defined(ROUGHNESS_UV) && !defined(ROUGHNESS_IN_ATLAS)
  m.roughness *= texture(roughness_map, ROUGHNESS_UV)[ROUGHNESS_CHANNEL];
#endif
#if defined(METALLIC_UV) && !defined(METALLIC_IN_ATLAS)
  m.metallic *= texture(metallic_map, METALLIC_UV)[METALLIC_CHANNEL];
#endif
#if defined(SPECULAR_UV) && !defined(SPECULAR_IN_ATLAS)
  m.specular *= texture(specular_map, SPECULAR_UV)[SPECULAR_CHANNEL];
#endif
#ifdef OCCLUSION_UV
  occlusion = mix(1.0, texture(occlusion_map, OCCLUSION_UV)[OCCLUSION_CHANNEL], map_strengths.y);
#endif
  return Surface(world_position, read_normal(), m, occlusion);
}
