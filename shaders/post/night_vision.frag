// Brightness alone, amplified, in the colour of a phosphor screen and under a vignette.
#include "shadelua/color.glsl"

uniform sampler2D image;
uniform float gain, vignette;
uniform vec3 color;
in vec2 uv;
out vec4 result;

void main() {
  vec4 pixel = texture(image, uv);
  vec2 p = 2.0 * uv - 1.0;
  float k = min(vignette * dot(p, p), 1.0);
  result = vec4(color * gain * luminance(pixel.rgb) * (1.0 - k), pixel.a);
}
