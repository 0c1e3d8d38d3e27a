// The first pass: writes the surface at each pixel, as the layout encodes it.
#include "shadelua/scene/fragment.glsl"
#include LAYOUT

layout(location = 0) out vec4 targets[TARGETS];

void main() {
  vec4 texels[TARGETS];
  encode(read_surface(), texels);
  read_opacity();
  targets = texels;
}
