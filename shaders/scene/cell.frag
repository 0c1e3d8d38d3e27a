// Copies the part of an image that starts at `corner`, texel for texel.
uniform sampler2D image;
uniform ivec2 corner;
out vec4 result;

void main() {
  result = texelFetch(image, corner + ivec2(gl_FragCoord.xy), 0);
}
