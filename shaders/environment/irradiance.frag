// What a white matte surface reflects, for each normal: the cosine-weighted mean of the whole sky.
#include "shadelua/environment/cube.glsl"

uniform samplerCube radiance;
uniform float level; // the mip level that has SIDE texels a side
in vec2 uv;
out vec4 result;

void main() {
  vec3 n = normalize(cube_direction(face, uv));
  vec4 sum = vec4(0.0);
  for (int i = 0; i < 6 * SIDE * SIDE; i++) {
    vec2 texel = vec2(i % SIDE, i / SIDE % SIDE) + 0.5;
    vec3 l = cube_direction(i / (SIDE * SIDE), texel / float(SIDE));
    // A texel at distance d covers a solid angle in proportion to 1 / d³; one more d normalises l.
    float weight = max(dot(n, l), 0.0) / (dot(l, l) * dot(l, l));
    sum += vec4(textureLod(radiance, l, level).rgb, 1.0) * weight;
  }
  result = sum / sum.a;
}
