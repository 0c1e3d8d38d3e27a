// One part of the sheet that `shadelua compare --diff` draws; SHOW names which. All give sRGB.
#include "shadelua/color.glsl"

#ifndef SHOW
#define SHOW difference
#endif

uniform sampler2D image;
uniform float top; // the difference at the end of the scale
in vec2 uv;
out vec4 result;

// From black through purple and orange to pale yellow. Lightness only rises, so it reads in grey.
vec3 heat(float share) {
  const vec3 STOPS[5] = vec3[](vec3(0.0), vec3(0.3, 0.1, 0.55), vec3(0.8, 0.2, 0.35),
                               vec3(1.0, 0.6, 0.1), vec3(1.0, 1.0, 0.75));
  float at = 4.0 * clamp(share, 0.0, 1.0);
  int stop = min(int(at), 3);
  return mix(STOPS[stop], STOPS[stop + 1], at - float(stop));
}

vec3 encoded() { return texture(image, uv).rgb; }
vec3 linear() { return linear_to_srgb(texture(image, uv).rgb); }
vec3 difference() { return heat(texture(image, uv).r / top); }
vec3 scale() { return heat(uv.x); }

void main() {
  result = vec4(SHOW(), 1.0);
}
