// Copies a cube map, or halves it with a box filter. Alpha keeps the greatest value of any channel,
// so the last mip level tells the peak of the whole sky.
#include "shadelua/environment/cube.glsl"

uniform samplerCube radiance;
in vec2 uv;
out vec4 result;

void main() {
  float texel = dFdx(uv.x), peak = 0.0;
  vec3 sum = vec3(0.0);
  for (int i = 0; i < 4; i++) {
    vec2 offset = (vec2(i % 2, i / 2) - 0.5) * texel / 2.0;
    vec4 color = texture(radiance, cube_direction(face, uv + offset));
    sum += color.rgb;
    peak = max(peak, max(max(color.r, color.g), max(color.b, color.a)));
  }
  result = vec4(sum / 4.0, peak);
}
