// The same radiance from every side: the furnace in which a BRDF's energy shows.
uniform vec3 even;

vec3 sky(vec3 direction) {
  return even;
}
