// Picks microfacet normals in proportion to GGX, so that few samples are wasted.
#include "shadelua/brdf.glsl"

// Evenly spread points of the unit square: a Fibonacci lattice.
vec2 lattice_point(int i, int count) {
  return vec2(fract(float(i) * 0.61803399), (float(i) + 0.5) / float(count));
}

// About +Z, with the density D(h) NoH.
vec3 sample_ggx(vec2 point, float alpha) {
  float angle = 2.0 * PI * point.x;
  float tangent = alpha * sqrt(point.y / (1.0 - point.y));
  return normalize(vec3(tangent * vec2(cos(angle), sin(angle)), 1.0));
}
