// Turns an image upside down.
uniform sampler2D image;
in vec2 uv;
out vec4 result;

void main() {
  result = textureLod(image, vec2(uv.x, 1.0 - uv.y), 0.0);
}
