// Packs three tones of an art map into red, green and blue. Each is read at the target's mip level.
uniform sampler2D images[3], divisor;
in vec2 uv;
out vec4 result;

// What is transparent is bare paper.
float brightness(sampler2D image) {
  vec4 texel = texture(image, uv);
  return mix(1.0, texel.r, texel.a);
}

void main() {
  result = vec4(brightness(images[0]), brightness(images[1]), brightness(images[2]), 1.0);
#ifdef DIVIDE
  result.rgb /= max(brightness(divisor), 1.0 / 255.0);
#endif
}
