// Lights an object as it is drawn.
#include "shadelua/light/radiance.glsl"
#include "shadelua/scene/fragment.glsl"

out vec4 lit_color;

void main() {
  Surface surface = read_surface();
  vec3 emission = read_emission();
  float opacity = read_opacity();
  lit_color = vec4(outgoing_radiance(surface) + emission, opacity);
}

#include BRDF
