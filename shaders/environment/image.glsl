// A sky from an image: a cube map, or a panorama with -Z in its middle.
#ifdef FROM_CUBE
uniform samplerCube image;

vec3 sky(vec3 direction) {
  return texture(image, direction).rgb;
}
#else
uniform sampler2D image;

vec3 sky(vec3 direction) {
  float longitude = atan(direction.x, -direction.z), latitude = asin(clamp(direction.y, -1.0, 1.0));
  // The level is given, since longitude jumps at the seam.
  float texels = float(textureSize(image, 0).x) * length(dFdx(direction)) / 6.2831853;
  vec2 uv = 0.5 + vec2(longitude / 6.2831853, latitude / 3.1415927);
  return textureLod(image, uv, log2(texels)).rgb;
}
#endif
