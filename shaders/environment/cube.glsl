// For passes that draw one face of a cube map.
uniform int face; // +x, -x, +y, -y, +z, -z

// The direction through a point of a face, as OpenGL lays faces out. It is not a unit vector.
vec3 cube_direction(int which, vec2 uv) {
  vec2 p = uv * 2.0 - 1.0;
  float side = (which & 1) == 0 ? 1.0 : -1.0;
  if (which < 2) return vec3(side, -p.y, -p.x * side);
  return which < 4 ? vec3(p.x, side, p.y * side) : vec3(p.x * side, -p.y, side);
}
