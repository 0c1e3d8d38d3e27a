// Gives each block the colour of its bottom left pixel.
uniform sampler2D image;
uniform float size; // in pixels
out vec4 result;

void main() {
  vec2 corner = floor(gl_FragCoord.xy / size) * size;
  result = texelFetch(image, ivec2(corner), 0);
}
