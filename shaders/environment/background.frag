// The environment, behind the scene.
uniform samplerCube image;
uniform float level, intensity;
in vec3 direction;
out vec4 result;

void main() {
  result = vec4(min(textureLod(image, direction, level).rgb * intensity, 60000.0), 1.0);
}
