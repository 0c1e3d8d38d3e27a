// The classic layout: four targets, and everything in plain sight.
//   0: colour; occlusion    1: normal    2: position    3: specular, roughness, metallic
#include "shadelua/scene/surface.glsl"

void encode(Surface s, out vec4 texels[4]) {
  Material m = s.material;
  texels[0] = vec4(m.color, s.occlusion);
  texels[1] = vec4(s.normal * 0.5 + 0.5, 1.0);
  texels[2] = vec4(s.position, 1.0);
  texels[3] = vec4(m.specular, m.roughness, m.metallic, 1.0);
}

Surface decode(vec4 texels[4], vec2 uv, float depth) {
  Material m = Material(texels[0].rgb, texels[3].g, texels[3].b, texels[3].r);
  return Surface(texels[2].xyz, normalize(texels[1].xyz * 2.0 - 1.0), m, texels[0].a);
}
