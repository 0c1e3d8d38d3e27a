// Light that comes from all around: a flat ambient colour, and the environment.
#include "shadelua/scene/surface.glsl"

uniform vec3 ambient_color;

uniform samplerCube irradiance_map; // what a white matte surface with that normal reflects
uniform samplerCube reflection_map; // blurred by GGX, from roughness 0 to 1 along its mip levels
uniform sampler2D split_sum_table;  // by NoV and roughness: GGX reflects f0 * r + g
uniform mat3 environment_turn;
uniform float environment_intensity;

// What a white matte surface reflects.
vec3 ambient_diffuse(vec3 n) {
#ifdef REFLECTION_LEVELS
  return ambient_color + texture(irradiance_map, environment_turn * n).rgb * environment_intensity;
#else
  return ambient_color;
#endif
}

// The split-sum approximation (Karis 2013), which stands for GGX whatever the BRDF.
vec3 ambient_light(Surface s, vec3 v) {
  Material m = s.material;
#if !defined(REFLECTION_LEVELS) || defined(NO_HIGHLIGHT)
  return m.color * ambient_diffuse(s.normal) * s.occlusion;
#else
  vec2 terms = texture(split_sum_table, vec2(dot(s.normal, v), m.roughness)).rg;
#ifdef NO_FRESNEL
  vec3 reflected = material_f0(m) * (terms.r + terms.g);
#else
  vec3 reflected = material_f0(m) * terms.r + terms.g;
#endif
  // The rougher the surface, the closer to the normal is the middle of what it reflects.
  vec3 way = mix(reflect(-v, s.normal), s.normal, m.roughness * m.roughness * m.roughness);
  float level = m.roughness * float(REFLECTION_LEVELS - 1);
  vec3 specular = reflected * textureLod(reflection_map, environment_turn * way, level).rgb;
  vec3 diffuse = (1.0 - m.metallic) * (1.0 - reflected) * m.color *
                 texture(irradiance_map, environment_turn * s.normal).rgb;
  return (m.color * ambient_color + (diffuse + specular) * environment_intensity) * s.occlusion;
#endif
}
