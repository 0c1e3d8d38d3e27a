// Sums up one block of a captured target in each pixel.
#include "shadelua/lab/texel.glsl"

layout(location = 0) out vec4 faults; // NaN and infinite pixels; the index of the first of each
layout(location = 1) out vec4 low;    // of the finite numbers
layout(location = 2) out vec4 high;

void main() {
  ivec2 corner = ivec2(gl_FragCoord.xy) * BLOCK;
  ivec2 size = min(textureSize(image, 0) - corner, BLOCK);
  faults = vec4(0.0, 0.0, BLOCK * BLOCK, BLOCK * BLOCK);
  low = vec4(3.4e38);
  high = -low;
  for (int y = 0; y < size.y; y++) {
    for (int x = 0; x < size.x; x++) {
      vec4 value = stored(corner + ivec2(x, y)), given = written(corner + ivec2(x, y), value);
      bvec2 found = bvec2(any(is_nan(given)), any(is_infinite(given)));
      faults.xy += vec2(found);
      faults.zw = mix(faults.zw, min(faults.zw, float(y * BLOCK + x)), found);
      bvec4 counts = is_finite(value);
#ifdef DEPTH
      counts = lessThan(value, vec4(1.0)); // or the range would always reach the far plane
#endif
      low = mix(low, min(low, value), counts);
      high = mix(high, max(high, value), counts);
    }
  }
}
