// The vertex stage of a material's own shader, when it names none.
uniform mat4 model, view, projection;
in vec3 position;
in vec3 normal;
layout(location = 2) in vec2 mesh_uv;
out vec3 world_position;
out vec3 world_normal;
out vec2 uv;

void main() {
  world_position = (model * vec4(position, 1.0)).xyz;
  world_normal = normalize(transpose(inverse(mat3(model))) * normal);
  uv = mesh_uv;
  gl_Position = projection * view * vec4(world_position, 1.0);
}
