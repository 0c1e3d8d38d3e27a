// Copies a cube map, or halves it with a box filter. Alpha keeps the sky's peak: see radiance.frag.
#include "shadelua/environment/cube.glsl"

uniform samplerCube radiance;
in vec2 uv;
out vec4 result;

void main() {
  float texel = dFdx(uv.x);
  result = vec4(0.0);
  for (int i = 0; i < 4; i++) {
    vec2 offset = (vec2(i % 2, i / 2) - 0.5) * texel / 2.0;
    vec4 read = texture(radiance, cube_direction(face, uv + offset));
    result = vec4(result.rgb + read.rgb / 4.0, max(result.a, read.a));
  }
}
