// The steps of bloom; STEP names the one to run. Every blur's weights sum to 1, so the glow holds
// as much light as the bright part that it was made from.
#include "shadelua/color.glsl"

#ifndef STEP
#define STEP add_glow
#endif
#ifndef BOX
#define BOX ivec2(5) // the most pixels that one of bright_quarter() touches, along each axis
#endif

uniform sampler2D image, glow;
uniform float threshold, spread, strength;
uniform vec2 stride; // one pixel along an axis, in uv
in vec2 uv;
out vec4 result;

const float BRIGHTEST = 1e30; // so that no sum overflows

// How many pixels of `image` lie under one of a result that is `factor` times smaller. The result's
// size is rounded up, so this is a whole number only if the size of `image` divides evenly.
vec2 shrink_ratio(float factor) {
  vec2 size = vec2(textureSize(image, 0));
  return size / ceil(size / factor);
}

// The share of a colour that is above the threshold. It starts from 0, so nothing pops in.
vec4 bright_part(vec3 color) {
  // One such pixel would blot out all that the blurs reach. Its luminance stands for all channels.
  if (isnan(luminance(color)) || isinf(luminance(color))) return vec4(0.0);
  color = clamp(color, 0.0, BRIGHTEST);
  float brightness = luminance(color);
  return vec4(color * (max(brightness - threshold, 0.0) / max(brightness, 1e-20)), 0.0);
}

vec4 bright() { return bright_part(texture(image, uv).rgb); }

// A box filter: each pixel counts by how much of it lies under this one. Filtered reads would be
// quicker, but the threshold has to come before any averaging, or small highlights would be lost.
vec4 bright_quarter() {
  vec2 size = vec2(textureSize(image, 0)), ratio = shrink_ratio(4.0);
  vec2 low = floor(gl_FragCoord.xy) * ratio, high = min(low + ratio, size);
  vec4 sum = vec4(0.0);
  for (int y = 0; y < BOX.y; y++) {
    for (int x = 0; x < BOX.x; x++) {
      vec2 corner = floor(low) + vec2(x, y);
      vec2 overlap = max(min(corner + 1.0, high) - max(corner, low), 0.0);
      sum += overlap.x * overlap.y * bright_part(texture(image, (corner + 0.5) / size).rgb);
    }
  }
  return sum / (ratio.x * ratio.y);
}

// The area under the tent max(1 - |x|, 0), from 0 to x.
vec2 tent_area(vec2 x) {
  x = clamp(x, -1.0, 1.0);
  return x - x * abs(x) / 2.0;
}

// A tent filter: each pixel counts by the area of the tent above it, which is 1 3 3 1 at a ratio of
// 2. Neighbouring tents add up to 1, so no pixel gives more or less than its light, at any ratio.
vec4 halve() {
  vec2 ratio = shrink_ratio(2.0), center = gl_FragCoord.xy * ratio;
  vec2 low = center - ratio, high = center + ratio;
  vec4 sum = vec4(0.0);
  for (float y = floor(low.y); y < high.y; y++) {
    for (float x = floor(low.x); x < high.x; x++) {
      vec2 corner = vec2(x, y), offset = corner - center;
      vec2 area = tent_area((offset + 1.0) / ratio) - tent_area(offset / ratio);
      ivec2 pixel = clamp(ivec2(corner), ivec2(0), textureSize(image, 0) - 1);
      sum += area.x * area.y * texelFetch(image, pixel, 0);
    }
  }
  return sum;
}

// The glow at about twice its size, through a cubic B-spline, which hides its square pixels. One
// filtered read, well placed, weighs two pixels along each axis (Sigg and Hadwiger 2005).
vec4 enlarge() {
  vec2 size = vec2(textureSize(glow, 0)), at = uv * size - 0.5;
  vec2 t = fract(at), s = 1.0 - t, center = floor(at) + 0.5;
  // The weights of the pixels at center - 1, center, center + 1 and center + 2.
  vec2 w0 = s * s * s / 6.0, w1 = 2.0 / 3.0 - t * t * (1.0 - t / 2.0);
  vec2 w3 = t * t * t / 6.0, w2 = 2.0 / 3.0 - s * s * (1.0 - s / 2.0);
  vec2 low = (center - w0 / (w0 + w1)) / size, high = (center + 1.0 + w3 / (w2 + w3)) / size;
  vec2 share = w2 + w3; // of `high`
  return mix(mix(texture(glow, low), texture(glow, vec2(high.x, low.y)), share.x),
             mix(texture(glow, vec2(low.x, high.y)), texture(glow, high), share.x), share.y);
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
