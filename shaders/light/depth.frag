// Draws a shadow map.
#include "shadelua/light/packing.glsl"
#include "shadelua/scene/fragment.glsl"

out vec4 packed_depth;

void main() {
  read_opacity();
  packed_depth = pack_depth(gl_FragCoord.z);
}
