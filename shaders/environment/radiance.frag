// Draws a face of the environment from a function of direction. Each texel is the mean of some
// points, which lie on a tilted square lattice.
#include "shadelua/environment/cube.glsl"
#include "shadelua/environment/finite.glsl"

vec3 sky(vec3 direction);

uniform int lattice_count, lattice_step;
in vec2 uv;
out vec4 face_color;

#ifdef ONLY_AT_SPOTS
uniform samplerCube first_try; // a smaller copy of the sky, from one point a texel
uniform float bright;          // the radiance at which a spot begins
#endif

void main() {
  float texel = dFdx(uv.x), count = float(lattice_count);
#ifdef ONLY_AT_SPOTS
  if (all(lessThan(texture(first_try, cube_direction(face, uv)).rgb, vec3(bright)))) discard;
#endif
  vec3 sum = vec3(0.0);
  for (int i = 0; i < lattice_count; i++) {
    float from_middle = float(i) - 0.5 * (count - 1.0);
    vec2 offset = fract(from_middle * vec2(1, lattice_step) / count + 0.5) - 0.5;
    sum += finite_radiance(sky(normalize(cube_direction(face, uv + offset * texel))));
  }
  face_color = vec4(sum / count, 1.0);
#ifdef HALF_FLOATS
  face_color = min(face_color, 60000.0);
#endif
}

#include SKY
