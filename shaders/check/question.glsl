// What `shadelua check` asks of a BRDF. The names here keep clear of any that its file may use.
#include "shadelua/material.glsl"

uniform sampler2D check_questions; // three texels each
// Not a constant, or the compiler could multiply a NaN by a known 0 and lose it.
uniform vec3 check_normal = vec3(0.0, 0.0, 1.0);

vec3 brdf(vec3 n, vec3 l, vec3 v, Material m);

void check_question(ivec2 place, out vec3 l, out vec3 v, out Material m) {
  vec4 first = texelFetch(check_questions, ivec2(3 * place.x, place.y), 0);
  vec4 second = texelFetch(check_questions, ivec2(3 * place.x + 1, place.y), 0);
  vec4 third = texelFetch(check_questions, ivec2(3 * place.x + 2, place.y), 0);
  l = first.xyz;
  v = second.xyz;
  m = Material(third.rgb, first.w, second.w, 1.0);
}
