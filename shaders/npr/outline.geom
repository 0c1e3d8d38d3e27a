// Grows each back face by `thickness` pixels. The front faces hide all but a rim: the outline.
//
// Pushing vertices along their normals would tear a cube open, since each corner has three. Here
// a corner is swept through every direction between its two edges' normals, as it would be if it
// were smooth. That asks nothing of the mesh, and gives the same thickness all round.
#include "shadelua/scene/camera.glsl"

const int POINTS = 3 * CORNER_POINTS;

layout(triangles) in;
layout(triangle_strip, max_vertices = 18) out; // CORNER_POINTS is at most 6

uniform float thickness;
uniform float pixel; // its size in metres, 1 m from the camera
uniform bool mirrored, double_sided;
in vec3 world_position[];

// In view space. The plane through the eye and an edge has the edge's normal on the screen.
vec2 edge_normal(vec3 from, vec3 to) {
  vec2 n = cross(to, from).xy;
  return n * inversesqrt(max(dot(n, n), 1e-37));
}

// A corner behind the eye has no place on the screen. This brings it along an edge to just short
// of the near plane: the edge to `first`, or to `second` if that is all behind the eye too.
vec3 before_eye(vec3 corner, vec3 first, vec3 second) {
  float limit = -linear_depth(0.0) / 2.0;
  if (corner.z <= limit) return corner;
  vec3 other = first.z < limit ? first : second;
  return other.z < limit ? mix(corner, other, (limit - corner.z) / (other.z - corner.z)) : corner;
}

// Moves a corner on the screen, then slides it along its ray back into the plane of its face. That
// plane lies behind the object, so the line does not creep over it.
// `stands` is true of a face that looks straight down.
vec4 grow(vec3 corner, vec2 way, vec3 normal, bool stands) {
  float width = thickness * pixel;
  vec3 moved = corner - vec3(way * width * corner.z, 0.0);
  float slide = dot(normal, corner) / max(dot(normal, moved), 1e-30);
  // A face seen edge on would slide without limit. Coming forward it could cut into a neighbour,
  // so only an underside comes far: just above the floor, which would else hide the line.
  slide = clamp(slide, 1.0 - min(width * (stands ? 8.0 : 1.0), 0.5), 1.0 + width * 16.0);
  // A double-sided face is itself on show, and its line has to stay well behind it.
  slide += pixel * (stands ? -0.1 : double_sided ? 2.0 * thickness : 0.25);
  return camera.projection * vec4(moved * slide, 1.0);
}

void main() {
  vec3 p[3];
  for (int i = 0; i < 3; i++) {
    p[i] = (camera.view * vec4(world_position[mirrored ? 2 - i : i], 1.0)).xyz;
  }
  vec3 normal = cross(p[1] - p[0], p[2] - p[0]);
  if (dot(normal, p[0]) <= 0.0) return;
  normal = normalize(normal);
  bool stands = dot(normal, camera.view[1].xyz) < -0.999 && !double_sided;

  vec4 rim[POINTS];
  vec2 way = edge_normal(p[2], p[0]);
  for (int i = 0; i < 3; i++) {
    vec3 before = p[(i + 2) % 3], after = p[(i + 1) % 3];
    vec3 start = before_eye(p[i], before, after), end = before_eye(p[i], after, before);
    vec2 next = edge_normal(p[i], after);
    // A back face runs clockwise on the screen.
    float angle = acos(clamp(dot(way, next), -1.0, 1.0)) / float(CORNER_POINTS - 1);
    mat2 turn = mat2(cos(angle), -sin(angle), sin(angle), cos(angle));
    for (int k = 0; k < CORNER_POINTS; k++, way = turn * way) {
      rim[i * CORNER_POINTS + k] = grow(k == 0 ? start : end, way, normal, stands);
    }
    way = next;
  }
  // A strip fills the rim by taking points from its two ends in turn.
  for (int i = 0; i < POINTS; i++) {
    gl_Position = rim[i % 2 == 0 ? i / 2 : POINTS - 1 - i / 2];
    EmitVertex();
  }
}
