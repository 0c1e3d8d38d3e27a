// g:view: one quantity of the G-buffer. VALUE is an expression of the surface `s` and `depth`.
#include "shadelua/deferred/read.glsl"

in vec2 uv;
out vec4 result;

void main() {
  float depth = read_depth();
  Surface s = read_gbuffer(uv, depth);
  result = depth < 1.0 ? vec4(vec3(VALUE), 1.0) : vec4(0.0);
}
