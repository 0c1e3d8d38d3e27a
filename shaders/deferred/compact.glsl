// The compact layout: two RGBA16 targets. Position is not stored, but rebuilt from depth.
//   0: colour; specular and occlusion, a byte each
//   1: normal, in two channels; roughness; metallic
// Alpha holds data here, so these targets are drawn with blending off.
#include "shadelua/scene/camera.glsl"
#include "shadelua/scene/surface.glsl"

// The lower half of an octahedron folds out into the corners of a square, and back.
vec2 fold_octahedron(vec2 p) {
  return (1.0 - abs(p.yx)) * (step(0.0, p) * 2.0 - 1.0);
}

// A unit vector as a point of that square. Cigolle et al. 2014.
vec2 encode_normal(vec3 n) {
  vec2 p = n.xy / (abs(n.x) + abs(n.y) + abs(n.z));
  return (n.z < 0.0 ? fold_octahedron(p) : p) * 0.5 + 0.5;
}

vec3 decode_normal(vec2 stored) {
  vec2 p = stored * 2.0 - 1.0;
  float z = 1.0 - abs(p.x) - abs(p.y);
  return normalize(vec3(z < 0.0 ? fold_octahedron(p) : p, z));
}

// Specular runs to 5, so that the usual 1 is exactly 51.
const vec2 BYTE_SCALES = vec2(51.0, 255.0);

void encode(Surface s, out vec4 texels[2]) {
  Material m = s.material;
  vec2 bytes = clamp(round(vec2(m.specular, s.occlusion) * BYTE_SCALES), 0.0, 255.0);
  texels[0] = vec4(m.color, (bytes.x * 256.0 + bytes.y) / 65535.0);
  texels[1] = vec4(encode_normal(s.normal), m.roughness, m.metallic);
}

Surface decode(vec4 texels[2], vec2 uv, float depth) {
  int word = int(texels[0].a * 65535.0 + 0.5);
  vec2 pair = vec2(word >> 8, word & 255) / BYTE_SCALES;
  Material m = Material(texels[0].rgb, texels[1].b, texels[1].a, pair.x);
  return Surface(position_from_depth(uv, depth), decode_normal(texels[1].rg), m, pair.y);
}
