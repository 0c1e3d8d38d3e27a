// Each pixel is the BRDF's value for one question.
#include "shadelua/check/question.glsl"

out vec4 check_value;

void main() {
  vec3 l, v;
  Material m;
  check_question(ivec2(gl_FragCoord.xy), l, v, m);
  check_value = vec4(brdf(check_normal, l, v, m), 1.0);
}

#include BRDF
