// The camera, and the way back from a pixel and its depth to the world.
struct Camera {
  mat4 view, inverse_view, projection, view_projection;
  vec3 position;
};
uniform Camera camera;

// Metres in front of the camera, from the 0..1 of a depth buffer.
float linear_depth(float depth) {
  return camera.projection[3][2] / (depth * 2.0 - 1.0 + camera.projection[2][2]);
}

// The ray through a point of the screen, in view space. It is not a unit vector: its z is -1, so
// that times the linear depth it ends on the surface. Normalising it is the usual mistake.
vec3 view_ray(vec2 uv) {
  return vec3((uv * 2.0 - 1.0) / vec2(camera.projection[0][0], camera.projection[1][1]), -1.0);
}

vec3 position_from_depth(vec2 uv, float depth) {
  return camera.position + mat3(camera.inverse_view) * view_ray(uv) * linear_depth(depth);
}
