// Reads the G-buffer at this pixel, whatever its layout.
#include "shadelua/scene/camera.glsl"
#include "shadelua/scene/surface.glsl"
#include LAYOUT

uniform sampler2D gbuffer[TARGETS];
uniform sampler2D gbuffer_depth;

// 1 where there is no object.
float read_depth() {
  return texelFetch(gbuffer_depth, ivec2(gl_FragCoord.xy), 0).r;
}

// GLSL 3.30 can pick from an array of samplers only by a constant, so EACH_TARGET lists them.
#define TARGET(i) texels[i] = texelFetch(gbuffer[i], ivec2(gl_FragCoord.xy), 0);

Surface read_gbuffer(vec2 uv, float depth) {
  vec4 texels[TARGETS];
  EACH_TARGET
  return decode(texels, uv, depth);
}
