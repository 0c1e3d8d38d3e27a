// The mean of evenly spaced samples from `uv` to `uv + offset`, both ends included.
vec4 streak(sampler2D image, vec2 uv, vec2 offset, int samples) {
  vec4 sum = texture(image, uv);
  for (int i = 1; i < samples; i++) {
    sum += texture(image, uv + offset * float(i) / float(samples - 1));
  }
  return sum / float(samples);
}
