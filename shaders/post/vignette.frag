// Fades towards a colour, the more the farther from a centre.
uniform sampler2D image;
uniform vec2 center, axes, roundness;
uniform float intensity, blend;
uniform vec3 color;
in vec2 uv;
out vec4 result;

void main() {
  vec4 pixel = texture(image, uv);
  vec2 p = 2.0 * abs(uv - center);
#ifndef ROUNDNESS_IS_ONE // on software OpenGL, the powers cost as much as all the rest
  p = pow(max(p, 1e-20), roundness); // pow(0, 0) is undefined
#endif
  p *= axes;
  float k = min(intensity * dot(p, p), 1.0);
  result = vec4(mix(pixel.rgb, color, blend * k), pixel.a);
}
