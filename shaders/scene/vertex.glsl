// Places a vertex of one instance of a scene's object.
#include "shadelua/scene/camera.glsl"
#define VARYING out
#include "shadelua/scene/varyings.glsl"

in vec3 position;
in vec3 normal;
in vec2 uv;
in vec4 tangent;
in vec4 color;
#ifdef HAS_UV2
in vec2 uv2;
#endif
in mat4 instance_model;
in mat4 instance_material; // packed by scene/material.lua

// Later passes draw over the same depths, so every program must arrive at the same bits.
invariant gl_Position;

void place_vertex() {
  mat3 m = mat3(instance_model);
  // The cofactors turn normals as the inverse transpose does, and exist at a scale of 0 too.
  mat3 cofactors = mat3(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1]));
  float handedness = dot(m[0], cofactors[0]) < 0.0 ? -1.0 : 1.0;
  vec3 turned = cofactors * normal * handedness;

  world_position = (instance_model * vec4(position, 1.0)).xyz;
  world_normal = turned * inversesqrt(max(dot(turned, turned), 1e-37)); // a missing one stays 0
  world_tangent = vec4(m * tangent.xyz, tangent.w * handedness);
  map_uv1 = map_uv2 = uv * instance_material[3].xy;
#ifdef HAS_UV2
  map_uv2 = uv2;
#endif
  base_color = color * instance_material[0];
  factors = instance_material[1];
  emissive_factor = instance_material[2].rgb;
  map_strengths = vec2(instance_material[2].w, instance_material[3].z);
  gl_Position = camera.view_projection * vec4(world_position, 1.0);
}
