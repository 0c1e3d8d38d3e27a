// The CIEDE2000 difference between two pictures, pixel by pixel.
#include "shadelua/color.glsl"

uniform sampler2D pictures[2];
uniform bool is_linear[2]; // and not sRGB
out vec4 result;

vec3 lab_of(sampler2D picture, bool linear) {
  vec3 color = texelFetch(picture, ivec2(gl_FragCoord.xy), 0).rgb;
  // The limit keeps the formula's seventh powers within a float.
  return linear_to_lab(linear ? min(color, 65504.0) : srgb_to_linear(color));
}

void main() {
  result = vec4(delta_e(lab_of(pictures[0], is_linear[0]), lab_of(pictures[1], is_linear[1])));
}
