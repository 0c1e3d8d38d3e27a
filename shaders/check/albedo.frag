// Each row is the albedo for one question, and each of its pixels one spoke of the polar grid.
#include "shadelua/check/hemisphere.glsl"
#include "shadelua/check/question.glsl"

uniform ivec2 check_grid; // the spokes, and the steps along each
layout(location = 0) out vec4 check_share;
layout(location = 1) out vec4 check_lowest; // l, and the value there; one not finite is lowest

void main() {
  vec3 unused, v, sum = vec3(0.0);
  Material m;
  check_question(ivec2(0, gl_FragCoord.y), unused, v, m);
  vec4 lowest = vec4(check_normal, 3e38);
  for (int i = 0; i < check_grid.y; i++) {
    vec4 l = hemisphere_sample(v, vec2(gl_FragCoord.x, float(i) + 0.5) / vec2(check_grid));
    vec3 f = brdf(check_normal, l.xyz, v, m);
    bool finite = !any(isnan(f)) && !any(isinf(f));
    float least = finite ? min(f.r, min(f.g, f.b)) : -3e38;
    if (least < lowest.w) lowest = vec4(l.xyz, least);
    if (finite) sum += f * l.w;
  }
  check_share = vec4(sum / float(check_grid.x * check_grid.y), 1.0);
  check_lowest = lowest;
}

#include BRDF
