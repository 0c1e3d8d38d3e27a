// Averages four pixels' worth of occlusion along one axis, but not across a jump in depth.
uniform sampler2D image; // occlusion, and depth in metres
uniform ivec2 axis;
out vec4 result;

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy), last = textureSize(image, 0) - 1;
  float depth = texelFetch(image, pixel, 0).g;
  vec2 sum = vec2(0.0);
  for (int i = -2; i <= 2; i++) {
    vec2 other = texelFetch(image, clamp(pixel + axis * i, ivec2(0), last), 0).rg;
    float weight = (abs(i) == 2 ? 0.5 : 1.0) * step(abs(other.g - depth), 0.03 * depth);
    sum += vec2(other.r, 1.0) * weight;
  }
  result = vec4(sum.x / sum.y, depth, 0.0, 1.0);
}
