// The steps of bloom; STEP names the one to run. Every blur's weights sum to 1, so the glow holds
// as much light as the bright part that it was made from.
#include "shadelua/color.glsl"

#ifndef STEP
#define STEP add_glow
#endif

uniform sampler2D image, glow;
uniform float threshold, spread, strength;
uniform vec2 stride; // one pixel along an axis, in uv
in vec2 uv;
out vec4 result;

const float LARGEST_HALF = 65504.0;

// The share of a colour that is above the threshold. It starts from 0, so nothing pops in.
vec4 bright_part(vec2 at) {
  vec3 color = texture(image, at).rgb;
  // One such pixel would blot out all that the blurs reach.
  if (any(isnan(color)) || any(isinf(color))) return vec4(0.0);
  color = clamp(color, 0.0, LARGEST_HALF);
  float brightness = luminance(color);
  return vec4(color * (max(brightness - threshold, 0.0) / max(brightness, 1e-20)), 0.0);
}

vec4 bright() { return bright_part(uv); }

// Each filtered read is the mean of 2x2 pixels, so four cover the 4x4 under this one.
vec4 bright_quarter() {
  vec2 d = vec2(dFdx(uv.x), dFdy(uv.y)) / 4.0;
  return (bright_part(uv - d) + bright_part(uv + vec2(d.x, -d.y)) +
          bright_part(uv + d) + bright_part(uv + vec2(-d.x, d.y))) / 4.0;
}

// Four filtered reads from between four pixels, which weigh each row 1 3 3 1.
vec4 halve() {
  vec2 d = 0.75 / vec2(textureSize(image, 0));
  return (texture(image, uv - d) + texture(image, uv + vec2(d.x, -d.y)) +
          texture(image, uv + d) + texture(image, uv + vec2(-d.x, d.y))) / 4.0;
}

// The glow at twice its size. Reads along the axes round off the corners of its square pixels.
vec4 enlarge() {
  vec3 d = vec3(0.75 / vec2(textureSize(glow, 0)), 0.0);
  return (2.0 * texture(glow, uv) + texture(glow, uv - d.xz) + texture(glow, uv + d.xz) +
          texture(glow, uv - d.zy) + texture(glow, uv + d.zy)) / 6.0;
}

vec4 merge() { return mix(texture(image, uv), enlarge(), spread); }

// The classic blur: row 12 of Pascal's triangle, without the two smallest at each end.
vec4 five_weights() {
  const float WEIGHTS[5] = float[](924.0, 792.0, 495.0, 220.0, 66.0);
  vec4 sum = vec4(0.0);
  for (int x = -4; x <= 4; x++) sum += WEIGHTS[abs(x)] * texture(image, uv + float(x) * stride);
  return sum / 4070.0;
}

vec4 add_glow() {
  return texture(image, uv) + vec4(strength * texture(glow, uv).rgb, 0.0);
}

void main() {
  result = STEP();
}
