// A photographer's studio: grey walls, a darker floor, and three soft boxes.

// 1 inside a rectangle that faces the origin from `toward`; `half_size` is as seen at 1 m.
float soft_box(vec3 direction, vec3 toward, vec2 half_size) {
  vec3 ahead = normalize(toward), right = normalize(cross(ahead, vec3(0, 1, 0)));
  vec2 p = vec2(dot(direction, right), dot(direction, cross(right, ahead)));
  vec2 inside = 1.0 - smoothstep(0.8, 1.0, abs(p) / (half_size * max(dot(direction, ahead), 1e-4)));
  return inside.x * inside.y;
}

vec3 sky(vec3 direction) {
  vec3 room = mix(vec3(0.11, 0.1, 0.09), vec3(0.3, 0.32, 0.36), smoothstep(-0.3, 0.5, direction.y));
  return room + vec3(3.2, 3.0, 2.7) * soft_box(direction, vec3(-0.5, 1.0, 0.9), vec2(0.45, 0.3)) +
         vec3(1.5, 1.7, 2.0) * soft_box(direction, vec3(1.0, 0.25, 0.35), vec2(0.25, 0.55)) +
         vec3(2.5) * soft_box(direction, vec3(-0.4, 0.5, -1.0), vec2(0.6, 0.15));
}
