// The mean along the line from a pixel towards the centre.
#include "shadelua/post/streak.glsl"

uniform sampler2D image;
uniform vec2 center;
uniform float amount; // the share of the way to the centre
uniform int samples;
in vec2 uv;
out vec4 result;

void main() {
  result = streak(image, uv, (center - uv) * amount, samples);
}
