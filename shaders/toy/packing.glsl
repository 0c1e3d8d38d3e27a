// The functions that GLSL ES 3.00 has and GLSL 3.30 lacks: two numbers in the halves of a uint.

uint sl_toy_join(uvec2 halves) { return (halves.x & 0xffffu) | (halves.y << 16); }
uvec2 sl_toy_split(uint both) { return uvec2(both & 0xffffu, both >> 16); }

uint sl_toy_packUnorm2x16(vec2 v) {
  return sl_toy_join(uvec2(round(clamp(v, 0.0, 1.0) * 65535.0)));
}

uint sl_toy_packSnorm2x16(vec2 v) {
  return sl_toy_join(uvec2(ivec2(round(clamp(v, -1.0, 1.0) * 32767.0))));
}

vec2 sl_toy_unpackUnorm2x16(uint both) { return vec2(sl_toy_split(both)) / 65535.0; }

vec2 sl_toy_unpackSnorm2x16(uint both) {
  ivec2 extended = ivec2(sl_toy_split(both) << 16) >> 16; // by its sign
  return max(vec2(extended) / 32767.0, -1.0);
}

// A half has 13 bits of mantissa fewer than a float, and an exponent whose bias is 112 less.
// Under 2^-14 it counts steps of 2^-24.
uint sl_toy_to_half(float value) {
  uint bits = floatBitsToUint(abs(value));
  uint rounded = (bits - (112u << 23) + 0xfffu + ((bits >> 13) & 1u)) >> 13; // ties go to even
  uint size = abs(value) < exp2(-14.0) ? uint(roundEven(abs(value) * 16777216.0))
                                       : min(rounded, isnan(value) ? 0x7e00u : 0x7c00u);
  return size | ((floatBitsToUint(value) >> 16) & 0x8000u);
}

float sl_toy_from_half(uint bits) {
  uint size = bits & 0x7fffu;
  uint bias = size >= 0x7c00u ? 224u : 112u; // infinity and NaN keep the highest exponent
  float value = size < 0x400u ? float(size) / 16777216.0
                              : uintBitsToFloat((size << 13) + (bias << 23));
  return uintBitsToFloat(floatBitsToUint(value) | ((bits & 0x8000u) << 16));
}

uint sl_toy_packHalf2x16(vec2 v) {
  return sl_toy_join(uvec2(sl_toy_to_half(v.x), sl_toy_to_half(v.y)));
}

vec2 sl_toy_unpackHalf2x16(uint both) {
  return vec2(sl_toy_from_half(both & 0xffffu), sl_toy_from_half(both >> 16));
}
