// Sums what every light does to a surface. render/light_code.lua writes what depends on the scene.
#include "shadelua/light/light.glsl"
#include "shadelua/light/shadow.glsl"
#ifdef CASCADE_COUNT
#include "shadelua/light/cascades.glsl"
#endif

// Each light type defines `vec3 NAME_light(Light light, Surface s, vec3 v)`.
#include LIGHT_TYPES

Light unpack_light(vec4 rows[LIGHT_ROWS]) {
  Light light;
  UNPACK_LIGHT // such as "light.position = rows[0].xyz;"
  light.shadow = 1.0;
  return light;
}

// The first few lights, and all those with a shadow, are uniforms.
uniform vec4 fixed_lights[FIXED_LIGHT_COUNT * LIGHT_ROWS];
uniform ShadowMap shadow_maps[SHADOW_COUNT];

Light fixed_light(int index) {
  vec4 rows[LIGHT_ROWS];
  for (int row = 0; row < LIGHT_ROWS; row++) rows[row] = fixed_lights[index * LIGHT_ROWS + row];
  return unpack_light(rows);
}

#ifdef LISTED_LIGHTS
// The others are in a texture. Each tile of the screen has a linked list of those that reach it,
// one list for each type. render/light_lists.lua makes them.
uniform sampler2D listed_lights; // LIGHT_ROWS texels each
uniform sampler2D light_links;   // (light, next link), where next is -1 at the end; the heads first
uniform ivec3 light_tiles;       // their columns, their rows, and their size in pixels

// The same as texelFetch, which takes longer on software OpenGL.
vec4 list_texel(sampler2D list, int index) {
  vec2 center = vec2(index & 1023, index >> 10) + 0.5;
  return textureLod(list, center / vec2(textureSize(list, 0)), 0.0);
}

int first_link(int type) {
  ivec2 tile = ivec2(gl_FragCoord.xy / float(light_tiles.z));
  int head = (type * light_tiles.y + tile.y) * light_tiles.x + tile.x;
  return int(list_texel(light_links, head).y);
}

// Gives the light of a link, and moves on to the next link.
Light next_light(inout int link) {
  ivec2 pair = ivec2(list_texel(light_links, link).xy);
  link = pair.y;
  vec4 rows[LIGHT_ROWS];
  for (int row = 0; row < LIGHT_ROWS; row++) {
    rows[row] = list_texel(listed_lights, pair.x * LIGHT_ROWS + row);
  }
  return unpack_light(rows);
}
#endif

// For a sun with a shadow and many point lights, the sum reads:
//
//   for (int i = 0; i < 1; i++) {
//     light = fixed_light(i);
//     light.shadow = gaussian_shadow(find_in_map(shadow_maps[i], false, s));
//     sum += directional_light(light, s, v);
//   }
//   for (int link = first_link(0); link >= 0;) {
//     light = next_light(link);
//     sum += point_light(light, s, v);
//   }
vec3 sum_lights(Surface s, vec3 v) {
  vec3 sum = vec3(0.0);
#include SUM_OVER_LIGHTS
  return sum;
}
