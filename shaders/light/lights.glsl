// Sums what every light does to a surface. The shader that includes this defines shade().
// render/lighting.lua fills it in.
#include "shadelua/light/shadow.glsl"
#include "shadelua/scene/surface.glsl"

// One light, as it arrives at a point.
struct Incoming {
  vec3 l;        // towards the light
  vec3 radiance; // its colour and intensity, after distance, range and cone
  float shadow;  // 0 in full shadow, 1 in none
};

vec3 shade(Surface s, vec3 v, Incoming light);

struct LightSource {
  vec4 position;  // w: 1 / range; 0 for no range; -1 for a directional light
  vec4 direction; // w, and the colour's: a spot's cosine times the one plus the other is 0 to 1
  vec4 color;
};

Incoming incoming(LightSource light, vec3 position, float shadow) {
  if (light.position.w < 0.0) return Incoming(-light.direction.xyz, light.color.rgb, shadow);
  vec3 to_light = light.position.xyz - position;
  float d2 = max(dot(to_light, to_light), 1e-8); // a light may lie on the surface
  vec3 l = to_light * inversesqrt(d2);
  float reach = d2 * light.position.w * light.position.w;
  float window = clamp(1.0 - reach * reach, 0.0, 1.0);
  float cone = clamp(dot(-l, light.direction.xyz) * light.direction.w + light.color.w, 0.0, 1.0);
  return Incoming(l, light.color.rgb * (window * cone * cone / d2), shadow);
}

#ifdef LISTED_LIGHTS
// Past a few lights, each tile of the screen has a linked list of those that reach it.
uniform sampler2D listed_lights; // three texels each
uniform sampler2D light_links;   // (light, next link), where next is -1 at the end; tiles first
uniform ivec2 light_tiles;       // their size in pixels, and how many make a row

vec4 light_texel(sampler2D list, int index) {
  return texelFetch(list, ivec2(index & 1023, index >> 10), 0);
}

vec3 sum_listed_lights(Surface s, vec3 v) {
  ivec2 tile = ivec2(gl_FragCoord.xy / float(light_tiles.x));
  int next = int(light_texel(light_links, tile.y * light_tiles.y + tile.x).y);
  vec3 sum = vec3(0.0);
  while (next >= 0) {
    ivec2 link = ivec2(light_texel(light_links, next).xy);
    LightSource light = LightSource(light_texel(listed_lights, link.x),
                                    light_texel(listed_lights, link.x + 1),
                                    light_texel(listed_lights, link.x + 2));
    sum += shade(s, v, incoming(light, s.position, 1.0));
    next = link.y;
  }
  return sum;
}
#endif

// The first few lights are uniforms. FIXED_LIGHTS spells out the loop over them, as in
// "SHADOWED(0, 2, hard_shadow, false) PLAIN(2)", so that each costs only the code that it needs.
uniform LightSource fixed_lights[FIXED_LIGHT_COUNT];
uniform ShadowMap shadow_maps[SHADOW_COUNT];

#define ADD_LIGHT(i, shadow) sum += shade(s, v, incoming(fixed_lights[i], s.position, shadow));
#define PLAIN(i) ADD_LIGHT(i, 1.0)
#define SHADOW(i, how, cube) how(find_in_map(shadow_maps[i], cube, s))
#define SHADOWED(a, b, how, cube) for (int i = a; i < b; i++) ADD_LIGHT(i, SHADOW(i, how, cube))

vec3 sum_lights(Surface s, vec3 v) {
  vec3 sum = vec3(0.0);
  FIXED_LIGHTS
#ifdef LISTED_LIGHTS
  sum += sum_listed_lights(s, v);
#endif
  return sum;
}
