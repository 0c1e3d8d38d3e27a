// Compares a surface with a light's shadow map. All maps are tiles of one texture, which
// render/shadows.lua draws. Each filter gives 0 in full shadow and 1 in none.
#include "shadelua/light/packing.glsl"
#include "shadelua/scene/surface.glsl"

struct ShadowMap {
  mat4 matrix;      // from the world, less the origin, to the tile: x, y in texels, and depth
  vec4 origin;      // a light's position and 1, or the way to a directional one and 0
  vec3 tile;        // its corner and its side, in texels
  float texel;      // the width of a texel in metres; for a light with a position, at 1 m
  float spacing;    // of the Gaussian's taps, in texels
  float bias;       // in metres
  float auto_bias;  // 1 or 0
  float softness;   // the penumbra's radius in texels, for each unit of depth from the blocker
};

// Where a surface lies in a map.
struct ShadowLookup {
  ShadowMap map;
  vec3 center; // x and y in texels from the tile's corner, and depth
  vec2 slope;  // how the surface's depth changes from one texel to the next
};

uniform sampler2D shadow_depths;
uniform sampler2DShadow shadow_comparisons; // the same texture, compared by the hardware

// A point light has six tiles. This turns the world so that `p` lies ahead, along -Z.
mat3 turn_to_face(vec3 p, out vec2 tile) {
  vec3 size = abs(p);
  vec3 axis = size.y >= size.z ? vec3(0, 1, 0) : vec3(0, 0, 1);
  if (size.x >= max(size.y, size.z)) axis = vec3(1, 0, 0);
  vec3 ahead = dot(p, axis) < 0.0 ? -axis : axis, up = axis.zxy;
  tile = vec2(axis.y + 2.0 * axis.z, dot(p, axis) < 0.0 ? 1.0 : 0.0);
  return transpose(mat3(cross(ahead, up), up, -ahead));
}

// Acne comes from a surface that shadows itself, since a texel has one depth for a whole patch.
// Two things prevent it without detaching shadows: the point is lifted about a texel off the
// surface and towards the light, and each tap is compared with the depth of the surface's plane.
ShadowLookup find_in_map(ShadowMap map, bool cube, Surface s) {
  vec3 p = s.position - map.origin.xyz * map.origin.w, n = s.normal;
  vec3 l = map.origin.w == 0.0 ? map.origin.xyz : -p * inversesqrt(max(dot(p, p), 1e-12));
  float texel = map.texel * (map.origin.w == 0.0 ? 1.0 : length(p));
  float NoL = dot(n, l), tilt = sqrt(max(1.0 - NoL * NoL, 0.0));
  p += l * map.bias + (l + n * (0.4 + 1.2 * tilt)) * (map.auto_bias * texel);
  if (cube) {
    vec2 tile;
    mat3 turn = turn_to_face(p, tile);
    p = turn * p, n = turn * n;
    map.tile.xy += tile * map.tile.z;
  }
  vec4 clip = map.matrix * vec4(p, 1.0);
  vec3 center = clip.xyz / max(clip.w, 1e-9);

  // Two directions in the surface, carried into the map, span its plane there.
  vec3 side = cross(n, abs(n.x) < 0.6 ? vec3(1, 0, 0) : vec3(0, 1, 0));
  vec4 a = map.matrix * vec4(side, 0.0), b = map.matrix * vec4(cross(n, side), 0.0);
  vec3 plane = cross(a.xyz - center * a.w, b.xyz - center * b.w);
  vec2 slope = -plane.xy * plane.z / (plane.z * plane.z + 1e-20); // 0, not NaN, when edge on
  // The map covers all that can be in shadow. What lies beside it is put in front of everything.
  if (center.xy != clamp(center.xy, 0.0, map.tile.z)) center.z = 0.0;
  // A lamp's rays graze the plane towards its horizon, where the slope has no limit.
  return ShadowLookup(map, center, slope * map.auto_bias * smoothstep(0.0, 0.1, NoL));
}

// The depth to compare at a tap. It only ever moves towards the light, which cannot cause acne.
// Float rounding is allowed for, and what lies behind the map is tested as at its far side.
float surface_depth(ShadowLookup at, vec2 offset) {
  return min(at.center.z + min(dot(at.slope, offset), 0.0), 1.0) - 3e-7;
}

// A tap stays inside its own tile.
vec2 tap_position(ShadowLookup at, vec2 offset) {
  return at.map.tile.xy + clamp(at.center.xy + offset, 0.5, at.map.tile.z - 0.5);
}

float stored_depth(vec2 position) {
  vec4 texel = texelFetch(shadow_depths, ivec2(position), 0);
#ifdef PACKED_SHADOWS
  return unpack_depth(texel);
#else
  return texel.r;
#endif
}

// Compares with the four nearest texels and blends the answers. Blending depths would be wrong.
float compare_smoothly(ShadowLookup at, vec2 offset) {
  vec2 position = tap_position(at, offset);
  float depth = surface_depth(at, offset);
#ifdef PACKED_SHADOWS
  vec2 low = position - 0.5, share = fract(low);
  vec4 lit = step(depth, vec4(stored_depth(low), stored_depth(low + vec2(1, 0)),
                              stored_depth(low + vec2(0, 1)), stored_depth(low + 1.0)));
  return mix(mix(lit.x, lit.y, share.x), mix(lit.z, lit.w, share.x), share.y);
#else
  vec2 size = vec2(textureSize(shadow_comparisons, 0));
  return textureLod(shadow_comparisons, vec3(position / size, depth), 0.0);
#endif
}

float hard_shadow(ShadowLookup at) {
  return step(surface_depth(at, vec2(0.0)), stored_depth(tap_position(at, vec2(0.0))));
}

// A Gaussian of sigma 1 at -2 to 2, scaled to sum to 1. A tap weighs its column's times its row's.
const float GAUSSIAN[5] = float[](0.05448868, 0.24420134, 0.40261995, 0.24420134, 0.05448868);

float gaussian_shadow(ShadowLookup at) {
  float sum = 0.0;
  for (int y = 0; y < 5; y++)
    for (int x = 0; x < 5; x++)
      sum += GAUSSIAN[x] * GAUSSIAN[y] * compare_smoothly(at, vec2(x - 2, y - 2) * at.map.spacing);
  return sum;
}

// The same sum in 9 taps, for a spacing of 1. The 25 then share 6x6 texels, and a tap at the right
// place between two of them gives each its due weight.
float tight_gaussian_shadow(ShadowLookup at) {
  vec2 f = fract(at.center.xy - 0.5), weights[3], offsets[3];
  for (int i = 0; i < 3; i++) {
    float before = i > 0 ? GAUSSIAN[1] : 0.0, after = i < 2 ? GAUSSIAN[1] : 0.0;
    vec2 first = mix(vec2(GAUSSIAN[2 * i]), vec2(before), f);
    vec2 second = mix(vec2(after), vec2(GAUSSIAN[2 * i]), f);
    weights[i] = first + second;
    offsets[i] = float(2 * i - 2) - f + second / max(weights[i], 1e-9);
  }
  float sum = 0.0;
  for (int y = 0; y < 3; y++)
    for (int x = 0; x < 3; x++)
      sum += weights[x].x * weights[y].y * compare_smoothly(at, vec2(offsets[x].x, offsets[y].y));
  return sum;
}

// Points that fill the unit disc evenly, as the seeds of a sunflower do.
vec2 sunflower(int i, int count) {
  float angle = 2.39996323 * float(i);
  return sqrt((float(i) + 0.5) / float(count)) * vec2(cos(angle), sin(angle));
}

// A lamp's rays cross its map at a slant, which draws a round penumbra out, away from the middle.
// Without this, the two faces at the edge of a cube would disagree about its shape.
mat2 slant(ShadowLookup at) {
  vec2 ray = (at.center.xy - 0.5 * at.map.tile.z) * at.map.texel * at.map.origin.w;
  return mat2(1.0) + outerProduct(ray, ray) / (1.0 + sqrt(1.0 + dot(ray, ray)));
}

// Percentage-closer soft shadows (Fernando 2005): the further the blocker, the wider the filter.
float pcss_shadow(ShadowLookup at) {
  const int SEARCHES = 24, TAPS = 48;
  float widest = clamp(at.map.softness * at.center.z, 1.0, at.map.tile.z * PCSS_REACH);
  mat2 stretch = slant(at);
  float gaps = 0.0, blockers = 0.0;
  for (int i = 0; i < SEARCHES; i++) {
    // More of them near the centre, where the blockers of a sharp shadow are.
    vec2 offset = sunflower(i, SEARCHES) * widest * sqrt(float(i) / float(SEARCHES - 1));
    vec2 tap = stretch * offset;
    float gap = surface_depth(at, tap) - stored_depth(tap_position(at, tap));
    // Only a blocker that lies between the surface and some part of the light counts.
    bool blocks = gap > 0.0 && gap * at.map.softness + 1.0 >= 0.5 * length(offset);
    if (blocks) gaps += gap, blockers += 1.0;
  }
  float radius = clamp(at.map.softness * gaps / max(blockers, 1.0), 1.0, widest), sum = 0.0;
  int taps = blockers > 0.0 ? TAPS : 1;
  for (int i = 0; i < taps; i++) sum += compare_smoothly(at, stretch * sunflower(i, TAPS) * radius);
  return sum / float(taps);
}
