// Covers the screen at the far plane, so that a depth test can pick the pixels that have an object.
in vec2 position;
out vec2 uv;

void main() {
  uv = position * 0.5 + 0.5;
  gl_Position = vec4(position, 1.0, 1.0);
}
