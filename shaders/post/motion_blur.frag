// The mean along the way that a point has moved on screen since the last frame.
// Depth gives the point, so this sees the camera's motion and not that of objects.
#include "shadelua/post/streak.glsl"

uniform sampler2D image, depth;
uniform mat4 inverse_view_projection, previous_view_projection;
uniform float amount;
uniform int samples;
in vec2 uv;
out vec4 result;

void main() {
  vec3 now = vec3(uv, texture(depth, uv).r) * 2.0 - 1.0;
  vec4 world = inverse_view_projection * vec4(now, 1.0); // homogeneous: w divides out below
  vec4 before = previous_view_projection * world;
  // A point that was behind the camera had no place on screen.
  vec2 motion = before.w > 0.0 ? (now.xy - before.xy / before.w) / 2.0 : vec2(0.0);
  // What has passed over this pixel now lies ahead of it, so streaks trail behind things.
  result = streak(image, uv, motion * amount, samples);
}
