// Colours one shape of a canvas, with premultiplied alpha. An edge is smooth because a pixel's
// coverage comes from its signed distance to the shape.
uniform sampler2D image;
flat in vec4 ends;   // two corners, or the two ends of a line
flat in vec4 detail; // the uv of the corners; or the points before and after a line
flat in vec4 tint;
flat in vec3 style; // kind, radius, thickness
out vec4 result;

float coverage(float signed_distance) {
  return clamp(0.5 - signed_distance, 0.0, 1.0);
}

float rect_coverage(vec2 p, float radius, float thickness) {
  vec2 half_size = 0.5 * (ends.zw - ends.xy);
  radius = min(radius, min(half_size.x, half_size.y));
  vec2 q = abs(p - ends.xy - half_size) - half_size + radius;
  float d = length(max(q, 0.0)) + min(max(q.x, q.y), 0.0) - radius;
  return coverage(d) - (thickness > 0.0 ? coverage(d + thickness) : 0.0);
}

float segment_distance(vec2 p, vec2 a, vec2 b) {
  vec2 along = b - a;
  float t = dot(p - a, along) / max(dot(along, along), 1e-12); // a dot has no length
  return distance(p, a + along * clamp(t, 0.0, 1.0));
}

// Where two segments overlap, only the nearer draws, so that a joint is not blended twice.
float line_coverage(vec2 p, float thickness) {
  const float TIE = 1e-3; // pixels; the earlier segment wins one
  float d = segment_distance(p, ends.xy, ends.zw);
  if (detail.xy != ends.xy && segment_distance(p, detail.xy, ends.xy) - d <= TIE) return 0.0;
  if (d - segment_distance(p, ends.zw, detail.zw) > TIE) return 0.0;
  return coverage(d - 0.5 * thickness) - coverage(d + 0.5 * thickness);
}

void main() {
  vec2 p = gl_FragCoord.xy;
  int kind = int(style.x);
  vec4 texel = texture(image, mix(detail.xy, detail.zw, (p - ends.xy) / (ends.zw - ends.xy)));
  vec4 paint = vec4(1.0);
  if (kind == IMAGE) paint = vec4(texel.rgb, 1.0) * clamp(texel.a, 0.0, 1.0);
  if (kind == PREMULTIPLIED_IMAGE) paint = texel;
  if (kind == OPAQUE_IMAGE) paint = vec4(texel.rgb, 1.0);

  float covered = kind == GLYPH  ? texel.r
                  : kind == LINE ? line_coverage(p, style.z)
                                 : rect_coverage(p, style.y, style.z);
  if (covered <= 0.0) discard;
  result = tint * paint * covered;
}
