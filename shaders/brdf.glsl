// The terms that BRDFs are made of. n, l and v are unit vectors that point away from the surface,
// h is halfway between l and v, and NoL is dot(n, l). Cosines are above 0.
#include "shadelua/material.glsl"

#ifndef PI
const float PI = 3.14159265358979;
#endif

// A mirror's D is infinitely narrow, so alpha stops at that of roughness 0.045.
float roughness_to_alpha(float roughness) {
  return max(roughness * roughness, 0.002);
}

// 1 - NoH², without the subtraction: near the peak of a sharp highlight, that leaves no digits.
float sine_squared(vec3 n, vec3 h) {
  vec3 side = cross(n, h);
  return dot(side, side);
}

// pow(1 - c, 5), which is undefined when rounding takes c past 1.
float schlick_weight(float c) {
  float m = 1.0 - c, m2 = m * m;
  return m2 * m2 * m;
}

// D: how many microfacets face along h.

// Trowbridge and Reitz 1975; Walter et al. 2007.
float D_ggx(vec3 n, vec3 h, float alpha) {
  float NoH = dot(n, h), a2 = alpha * alpha;
  float d = NoH * NoH * a2 + sine_squared(n, h);
  return a2 / (PI * d * d);
}

// Beckmann and Spizzichino 1963. Below the least cosine the value is 0, but 0 / 0 is not.
float D_beckmann(vec3 n, vec3 h, float alpha) {
  float NoH = max(dot(n, h), 1e-4), c2 = NoH * NoH, a2 = alpha * alpha;
  return exp(-sine_squared(n, h) / (a2 * c2)) / (PI * a2 * c2 * c2);
}

// Blinn 1977, normalised, with the exponent that matches Beckmann's width.
float D_blinn_phong(vec3 n, vec3 h, float alpha) {
  float e = 2.0 / (alpha * alpha) - 2.0, s = sine_squared(n, h);
  // log(NoH). An exponent in the thousands needs more digits near 1 than log() has.
  float log_NoH = s < 0.01 ? -0.5 * s * (1.0 + s * (0.5 + s / 3.0)) : log(max(dot(n, h), 1e-20));
  return (e + 2.0) / (2.0 * PI) * exp(e * log_NoH);
}

// G: the share of them that both the light and the eye can see.

float smith_lambda(float c, float alpha) {
  return 0.5 * (sqrt(c * c + alpha * alpha * (1.0 - c * c)) / c - 1.0);
}

// Height-correlated, for GGX. Heitz 2014.
float G_smith(float NoL, float NoV, float NoH, float VoH, float alpha) {
  return 1.0 / (1.0 + smith_lambda(NoL, alpha) + smith_lambda(NoV, alpha));
}

// Schlick 1994, fitted to GGX by Karis 2013.
float G_schlick_ggx(float NoL, float NoV, float NoH, float VoH, float alpha) {
  float k = 0.5 * alpha;
  return NoL / (NoL * (1.0 - k) + k) * NoV / (NoV * (1.0 - k) + k);
}

// V-shaped grooves. Cook and Torrance 1982.
float G_cook_torrance(float NoL, float NoV, float NoH, float VoH, float alpha) {
  return min(1.0, 2.0 * NoH * min(NoV, NoL) / VoH);
}

// Kelemen and Szirmay-Kalos 2001.
float G_kelemen(float NoL, float NoV, float NoH, float VoH, float alpha) {
  return NoL * NoV / (VoH * VoH);
}

// Neumann, Neumann and Szirmay-Kalos 1999.
float G_neumann(float NoL, float NoV, float NoH, float VoH, float alpha) {
  return NoL * NoV / max(NoL, NoV);
}

// Cancels the cosines under the fraction.
float G_implicit(float NoL, float NoV, float NoH, float VoH, float alpha) {
  return NoL * NoV;
}

// F: the share of light that a smooth surface reflects, at the angle whose cosine is c.

// Schlick 1994.
vec3 F_schlick(float c, vec3 f0) {
  return f0 + (1.0 - f0) * schlick_weight(c);
}

// Fresnel's equations for unpolarised light and the dielectric that has this f0.
vec3 F_exact(float c, vec3 f0) {
  vec3 root = sqrt(clamp(f0, 0.0, 0.99)); // at 1, the index is infinite
  vec3 eta = (1.0 + root) / (1.0 - root);
  vec3 g = sqrt((eta * eta - 1.0) + c * c); // eta times the cosine of the refracted ray
  vec3 s = (c - g) / (c + g);
  vec3 p = (eta * eta * c - g) / (eta * eta * c + g);
  return 0.5 * (s * s + p * p);
}

vec3 F_none(float c, vec3 f0) {
  return f0;
}

// Fd: the light that enters the surface and scatters back out.

vec3 Fd_lambert(vec3 n, vec3 l, vec3 v, Material m) {
  return m.color / PI;
}

vec3 oren_nayar(vec3 n, vec3 l, vec3 v, Material m, float constant) {
  float NoL = dot(n, l), NoV = dot(n, v), s2 = m.roughness * m.roughness;
  float A = 1.0 - 0.5 * s2 / (s2 + constant);
  float B = 0.45 * s2 / (s2 + 0.09);
  // The dot product of l and v, laid flat on the surface, is cos(dphi) sin(theta_l) sin(theta_v).
  // Over the cosine of the smaller angle, that is cos(dphi) sin(theta_max) tan(theta_min).
  float flat_dot = dot(l, v) - NoL * NoV;
  return m.color / PI * (A + B * max(flat_dot, 0.0) / max(NoL, NoV));
}

// Oren and Nayar 1994, the qualitative model.
vec3 Fd_oren_nayar(vec3 n, vec3 l, vec3 v, Material m) {
  return oren_nayar(n, l, v, m, 0.33);
}

// Their constant that allows for light that bounces between facets.
vec3 Fd_oren_nayar_interreflected(vec3 n, vec3 l, vec3 v, Material m) {
  return oren_nayar(n, l, v, m, 0.57);
}

// Burley 2012.
vec3 Fd_burley(vec3 n, vec3 l, vec3 v, Material m) {
  float VoH2 = 0.5 + 0.5 * dot(l, v);
  float f90 = 0.5 + 2.0 * m.roughness * VoH2;
  float entering = 1.0 + (f90 - 1.0) * schlick_weight(dot(n, l));
  float leaving = 1.0 + (f90 - 1.0) * schlick_weight(dot(n, v));
  return m.color / PI * entering * leaving;
}
