// Directions for integrating a BRDF over the hemisphere about +z.
//
// A highlight is narrow, and at grazing angles also flat, so an even grid of directions misses it.
// Its half vectors, though, always form a round spot about the normal. So this is a polar grid of
// half vectors, densest in the middle, that ends where l meets the horizon.

// Takes a point of the unit square: x goes around the normal and y away from it. Gives l in xyz,
// and in w a weight such that the mean of brdf(l, v) * w over the square is the albedo for v.
vec4 hemisphere_sample(vec3 v, vec2 point) {
  const float HALF_TURN = 3.14159265358979; // not PI, which a user's file may define
  // The spokes crowd towards v, where a surface that reflects back has its highlight.
  float turn = 2.0 * HALF_TURN * point.x, phi = turn - 0.7 * sin(turn);
  vec2 ahead = v.xy == vec2(0.0) ? vec2(1.0, 0.0) : normalize(v.xy);
  vec2 heading = cos(phi) * ahead + sin(phi) * vec2(-ahead.y, ahead.x);
  // n.l = dot(v.xy, heading) sin(2 theta) + v.z cos(2 theta), which is 0 at this theta.
  float widest = 0.25 * HALF_TURN + 0.5 * atan(dot(v.xy, heading), v.z);
  float theta = widest * point.y * point.y;
  vec3 h = vec3(sin(theta) * heading, cos(theta));
  vec3 l = reflect(-v, h);

  float d_phi = 2.0 * HALF_TURN * (1.0 - 0.7 * cos(turn)), d_theta = 2.0 * widest * point.y;
  float solid_angle = 4.0 * dot(v, h) * sin(theta) * d_theta * d_phi; // mirroring gives the 4 v.h
  return vec4(l, solid_angle * l.z);
}
