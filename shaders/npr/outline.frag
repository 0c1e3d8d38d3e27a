// Fills an outline.
uniform vec3 line_color;
out vec4 lit_color;

void main() {
  lit_color = vec4(line_color, 1.0);
}
