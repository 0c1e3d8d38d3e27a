// All that lighting needs to know about one point. Vectors are in world space.
#include "shadelua/material.glsl"

struct Surface {
  vec3 position;
  vec3 normal;
  Material material;
  float occlusion; // the share of ambient light that arrives
};
