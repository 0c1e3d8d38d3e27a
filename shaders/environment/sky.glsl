// The procedural sky: a gradient from the ground through the horizon to the zenith, a glow where
// the sun is, and clouds. The sun's own light is left to a directional light, for its shadows.
uniform vec3 zenith, horizon, ground, glow, sun;
uniform float clouds; // about the share of the sky that they cover

float lattice_noise(vec2 cell) {
  uvec2 bits = uvec2(ivec2(cell) + 4096) * uvec2(0x9e3779b9u, 0x85ebca6bu);
  uint mixed = bits.x ^ bits.y;
  return float((mixed ^ mixed >> 15) * 0xc2b2ae35u >> 8) / 16777216.0;
}

// Five sizes of smooth noise, each half as strong as the last. It lies about 0.5.
float billows(vec2 p) {
  float sum = 0.0;
  for (int octave = 0; octave < 5; octave++) {
    vec2 cell = floor(p), t = smoothstep(0.0, 1.0, fract(p));
    float below = mix(lattice_noise(cell), lattice_noise(cell + vec2(1, 0)), t.x);
    float above = mix(lattice_noise(cell + vec2(0, 1)), lattice_noise(cell + 1.0), t.x);
    sum += mix(below, above, t.y) * exp2(-float(octave)) * (16.0 / 31.0);
    p = mat2(1.6, 1.2, -1.2, 1.6) * p; // turned, so that no grid shows
  }
  return sum;
}

// A layer overhead that bends down to the horizon. A cloud is bright where it thins sunwards.
vec3 add_clouds(vec3 clear, vec3 direction, float from_sun) {
  vec2 p = 2.2 * direction.xz / (abs(direction.y) + 0.22);
  float thickness = billows(p);
  float thinning = thickness - billows(p + 0.25 * normalize(sun).xz);
  float edge = mix(0.75, 0.25, clouds);
  float cover = smoothstep(edge, edge + 0.25, thickness) * smoothstep(0.0, 0.12, direction.y);
  vec3 lit = glow * (0.6 + 1.2 * exp(-2.0 * from_sun)) * smoothstep(-0.15, 0.2, thinning);
  return mix(clear, 0.4 * (horizon + zenith) + lit, cover * min(10.0 * clouds, 1.0));
}

vec3 sky(vec3 direction) {
  float height = direction.y;
  vec3 above = mix(zenith, horizon, exp(-5.0 * abs(height)));
  float from_sun = 1.0 - dot(direction, normalize(sun));
  float low_haze = exp(-3.0 * from_sun - 6.0 * abs(height));
  above += glow * (0.5 * low_haze + 0.25 * exp(-12.0 * from_sun) + 1.5 * exp(-250.0 * from_sun));
  above = add_clouds(above, direction, from_sun);
  return mix(above, ground, 1.0 - exp(-14.0 * max(-height, 0.0) * smoothstep(0.0, 0.1, -height)));
}
