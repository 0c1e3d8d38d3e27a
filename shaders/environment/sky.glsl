// The procedural sky: a gradient from the ground through the horizon to the zenith, and a glow
// where the sun is. The sun's own light is left to a directional light, which can cast shadows.
uniform vec3 zenith, horizon, ground, glow, sun;

vec3 sky(vec3 direction) {
  float height = direction.y;
  vec3 above = mix(zenith, horizon, exp(-5.0 * abs(height)));
  float from_sun = 1.0 - dot(direction, normalize(sun));
  float low_haze = exp(-3.0 * from_sun - 6.0 * abs(height));
  above += glow * (0.5 * low_haze + 0.25 * exp(-12.0 * from_sun) + 1.5 * exp(-250.0 * from_sun));
  return mix(above, ground, 1.0 - exp(-14.0 * max(-height, 0.0) * smoothstep(0.0, 0.1, -height)));
}
