// The vertex stage of a shader that names none: it covers the target, and hands on uv in 0..1.
in vec3 position;
out vec2 uv;

void main() {
  uv = position.xy * 0.5 + 0.5;
  gl_Position = vec4(position, 1.0);
}
