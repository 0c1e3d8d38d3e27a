// Covers the screen at the far plane, so that the depth test keeps it behind every object.
#include "shadelua/scene/camera.glsl"

uniform mat3 environment_turn;
in vec2 position;
out vec3 direction;

void main() {
  direction = environment_turn * mat3(camera.inverse_view) * view_ray(position * 0.5 + 0.5);
  gl_Position = vec4(position, 1.0, 1.0);
}
