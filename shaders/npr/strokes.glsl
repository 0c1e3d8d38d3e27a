// Reads the six tones of an art map at one point. 1 is bare paper.
uniform sampler2D light_tones, dark_tones; // three each, in red, green and blue
uniform float stroke_scale;

struct Tones {
  vec3 light, dark;
};

#ifdef ART_LEVELS
// Mip levels without end. Past the finest and the coarsest, those are used again, at a scale that
// keeps a texel as large as a pixel, and shifted so that the repeats do not line up.
vec3 read_level(sampler2D sheet, vec2 uv, float level) {
  float stored = clamp(level, 0.0, float(ART_LEVELS - 1)), beyond = level - stored;
  return textureLod(sheet, uv * exp2(-beyond) + beyond * vec2(0.38, 0.27), stored).rgb;
}

// `across` and `along` are how far a pixel reaches in uv, across the strokes and along them.
vec3 read_strokes(sampler2D sheet, vec2 uv, float across, float along) {
  // The first sets a stroke's width. The second matters once it would squash strokes into dots.
  float texels = max(max(across, along / 6.0), 1e-12) * float(textureSize(sheet, 0).x);
  float level = log2(texels * stroke_scale), below = floor(level);
  float share = smoothstep(0.0, 1.0, level - below);
  return mix(read_level(sheet, uv, below), read_level(sheet, uv, below + 1.0), share);
}

// The built-in map keeps its two directions apart: the dark tones hold only their cross strokes.
// Each direction picks its own level, so a slanted or stretched surface has thin strokes too.
Tones read_tones(vec2 uv, vec2 dx, vec2 dy) {
  vec2 reach = sqrt(dx * dx + dy * dy);
  vec3 light = read_strokes(light_tones, uv, reach.y, reach.x);
  return Tones(light, light.b * read_strokes(dark_tones, uv, reach.x, reach.y));
}
#else
Tones read_tones(vec2 uv, vec2 dx, vec2 dy) {
  dx *= stroke_scale, dy *= stroke_scale;
  return Tones(textureGrad(light_tones, uv, dx, dy).rgb, textureGrad(dark_tones, uv, dx, dy).rgb);
}
#endif
