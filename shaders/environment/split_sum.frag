// The second of the split sums: under an even white sky, GGX reflects f0 * r + g.
// x is NoV and y is roughness.
#include "shadelua/environment/sampling.glsl"

in vec2 uv;
out vec4 result;

void main() {
  const int SAMPLES = 1024;
  float NoV = uv.x, alpha = roughness_to_alpha(uv.y);
  vec3 v = vec3(sqrt(1.0 - NoV * NoV), 0.0, NoV);
  vec2 sum = vec2(0.0);
  for (int i = 0; i < SAMPLES; i++) {
    vec3 h = sample_ggx(lattice_point(i, SAMPLES), alpha), l = reflect(-v, h);
    if (l.z <= 0.0) continue;
    float VoH = dot(v, h), edge = schlick_weight(VoH);
    // The BRDF times NoL, over the density of l, which is D NoH / (4 VoH).
    sum += vec2(1.0 - edge, edge) * G_smith(l.z, NoV, h.z, VoH, alpha) * VoH / (h.z * NoV);
  }
  result = vec4(sum / float(SAMPLES), 0.0, 1.0);
}
