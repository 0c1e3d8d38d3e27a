// The default model. DISTRIBUTION, GEOMETRY, FRESNEL and DIFFUSE each name a term of brdf.glsl.
#include "shadelua/brdf.glsl"
#include "shadelua/brdf/parts.glsl"

BrdfParts brdf_parts(vec3 n, vec3 l, vec3 v, Material m) {
  vec3 h = normalize(l + v);
  float NoL = dot(n, l), NoV = dot(n, v), NoH = dot(n, h), VoH = max(dot(v, h), LEAST_COSINE);
  float alpha = roughness_to_alpha(m.roughness);
  vec3 f0 = material_f0(m);

  BrdfParts parts;
  parts.D = DISTRIBUTION(n, h, alpha);
  parts.G = GEOMETRY(NoL, NoV, NoH, VoH, alpha);
  parts.F = FRESNEL(VoH, f0);
  parts.specular = parts.D * parts.G * parts.F / (4.0 * NoL * NoV);
  parts.diffuse = DIFFUSE(n, l, v, m);

  // Diffuse light crosses the surface twice. The common 1 - F(VoH) gains energy at grazing angles.
  vec3 crossing = (1.0 - FRESNEL(NoL, f0)) * (1.0 - FRESNEL(NoV, f0));
  parts.total = (1.0 - m.metallic) * crossing * parts.diffuse + parts.specular;
  return parts;
}
