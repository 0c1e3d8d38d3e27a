// Depth in the four bytes of an RGBA8 texel, as it was kept before there were depth textures.
// A byte holds multiples of 1/255, not 1/256: the usual fract() recipe misses that, and its
// shadows break up into bands.
vec4 pack_depth(float depth) {
  vec4 shifted = min(depth, 0.99999994) * vec4(16777216.0, 65536.0, 256.0, 1.0);
  return floor(fract(shifted) * 256.0) / 255.0;
}

float unpack_depth(vec4 texel) {
  vec4 digits = round(texel * 255.0) / 256.0;
  return dot(digits, vec4(1.0 / 16777216.0, 1.0 / 65536.0, 1.0 / 256.0, 1.0));
}
