// A Gaussian blur along one axis.
uniform sampler2D image;
uniform vec2 stride; // one pixel along the axis, in uv
uniform float sigma; // in pixels
in vec2 uv;
out vec4 result;

void main() {
  vec4 sum = texture(image, uv);
  float total = 1.0;
  // Beyond three sigmas lies 0.3% of the weight.
  for (float x = 1.0; x <= ceil(3.0 * sigma); x++) {
    float weight = exp(-x * x / (2.0 * sigma * sigma));
    sum += weight * (texture(image, uv + x * stride) + texture(image, uv - x * stride));
    total += 2.0 * weight;
  }
  result = sum / total;
}
