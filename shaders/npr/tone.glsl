// The tone that hatching draws, max(n·l, 0) · shadow, summed over the lights.
#include "shadelua/light/lights.glsl"

// Gives the tone, the tone without shadows, and that of the surface's other side.
vec3 shade(Surface s, vec3 v, Incoming light) {
  // Paper gets no whiter than white, so any light of 1 or more counts the same.
  float strength = min(max(light.radiance.r, max(light.radiance.g, light.radiance.b)), 1.0);
  float NoL = dot(s.normal, light.l);
#ifndef SHADOWS
  light.shadow = 1.0;
#endif
  return max(vec3(NoL * light.shadow, NoL, -NoL), 0.0) * strength;
}
