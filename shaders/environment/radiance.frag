// Draws a face of the environment from a function of direction.
#include "shadelua/environment/cube.glsl"

vec3 sky(vec3 direction);

in vec2 uv;
out vec4 face_color;

void main() {
  vec3 radiance = sky(normalize(cube_direction(face, uv)));
  // One bad texel would spread to all the light. Half floats end at 65504.
  face_color = vec4(clamp(mix(radiance, vec3(0.0), isnan(radiance)), 0.0, 60000.0), 1.0);
}

#include SKY
