// Draws one cell of the atlas from a material's maps. The picture repeats into a margin, so that
// filtering at its edge reads its other side and not the next cell.
uniform sampler2D color_map, specular_map, roughness_map, metallic_map;
uniform ivec3 channels; // of the last three
uniform float margin;   // on each side, as a share of the cell
in vec2 uv;
layout(location = 0) out vec4 color;
layout(location = 1) out vec4 material;

void main() {
  vec2 at = (uv - margin) / (1.0 - 2.0 * margin);
  color = vec4(texture(color_map, at).rgb, 1.0);
  material = vec4(texture(specular_map, at)[channels.x], texture(roughness_map, at)[channels.y],
                  texture(metallic_map, at)[channels.z], 1.0);
}
