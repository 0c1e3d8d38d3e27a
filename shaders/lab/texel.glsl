// Reads the stored numbers of a captured target, whatever its format.
#include "shadelua/color.glsl"

uniform SAMPLER image;
uniform sampler2D unclamped; // the same draws in floats, for a format that holds only 0 to 1
uniform int channels;

// By the bits, since a driver may take isnan() and isinf() to be always false.
uvec4 magnitude_bits(vec4 v) { return floatBitsToUint(v) & 0x7fffffffu; }
bvec4 is_nan(vec4 v) { return greaterThan(magnitude_bits(v), uvec4(0x7f800000u)); }
bvec4 is_infinite(vec4 v) { return equal(magnitude_bits(v), uvec4(0x7f800000u)); }
bvec4 is_finite(vec4 v) { return lessThan(magnitude_bits(v), uvec4(0x7f800000u)); }

vec4 stored(ivec2 at) {
  vec4 value = vec4(texelFetch(image, at, 0));
#ifdef SRGB
  value.rgb = linear_to_srgb(value.rgb);
#endif
  return value;
}

// What the shader gave, in the channels that the format has.
vec4 written(ivec2 at, vec4 value) {
#ifdef UNCLAMPED
  value = texelFetch(unclamped, at, 0);
#endif
  return mix(vec4(0.0), value, lessThan(ivec4(0, 1, 2, 3), ivec4(channels)));
}
