// Blends two pictures by a cosine of the world position. Where there is no object, it shows `a`.
#include "shadelua/scene/camera.glsl"

uniform sampler2D a, b, depths;
uniform vec3 direction;
uniform float wavelength, phase;
in vec2 uv;
out vec4 result;

void main() {
  float depth = texture(depths, uv).r;
  float waves = dot(position_from_depth(uv, depth), direction) / wavelength - phase;
  float share = depth < 1.0 ? (1.0 + cos(6.28318531 * fract(waves))) / 2.0 : 0.0;
  result = mix(texture(a, uv), texture(b, uv), share);
}
