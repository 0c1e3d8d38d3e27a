// Goes before a fragment shader that calls debug(value), whose own outputs have been made plain
// variables. OpenGL 3.3 has no buffer to print into, so each draw outputs the value of one call.
uniform int sl_debug_wanted; // which call, from 0, in the order that they run
layout(location = 0) out uvec4 sl_debug_bits;
layout(location = 1) out uvec4 sl_debug_about; // its line, type and size; the number of calls

vec4 sl_debug_color, sl_debug_data[8]; // for gl_FragColor and gl_FragData
int sl_debug_count = 0;
uvec4 sl_debug_kept = uvec4(0u);
ivec3 sl_debug_note = ivec3(0);

void sl_debug_keep(ivec3 sl_note, uvec4 sl_bits) {
  if (sl_debug_count++ != sl_debug_wanted) return;
  sl_debug_note = sl_note;
  sl_debug_kept = sl_bits;
}

// Each name starts with sl_, since the shader's defines come before this file.
#define SL_KEEP(TYPE, SIZE, BITS) sl_debug_keep(ivec3(sl_line, TYPE, SIZE), BITS); return sl_v
#define SL_DEBUG(T, TYPE, SIZE, BITS) T sl_debug(int sl_line, T sl_v) { SL_KEEP(TYPE, SIZE, BITS); }
SL_DEBUG(float, 1, 1, floatBitsToUint(vec4(sl_v)))
SL_DEBUG(vec2, 1, 2, floatBitsToUint(sl_v.xyyy))
SL_DEBUG(vec3, 1, 3, floatBitsToUint(sl_v.xyzz))
SL_DEBUG(vec4, 1, 4, floatBitsToUint(sl_v))
SL_DEBUG(int, 2, 1, uvec4(sl_v))
SL_DEBUG(ivec2, 2, 2, uvec4(sl_v.xyyy))
SL_DEBUG(ivec3, 2, 3, uvec4(sl_v.xyzz))
SL_DEBUG(ivec4, 2, 4, uvec4(sl_v))
SL_DEBUG(uint, 3, 1, uvec4(sl_v))
SL_DEBUG(uvec2, 3, 2, sl_v.xyyy)
SL_DEBUG(uvec3, 3, 3, sl_v.xyzz)
SL_DEBUG(uvec4, 3, 4, sl_v)
SL_DEBUG(bool, 4, 1, uvec4(sl_v))
SL_DEBUG(bvec2, 4, 2, uvec4(sl_v.xyyy))
SL_DEBUG(bvec3, 4, 3, uvec4(sl_v.xyzz))
SL_DEBUG(bvec4, 4, 4, uvec4(sl_v))

#define SL_COLUMNS(N) for (int sl_i = 0; sl_i < N; sl_i++) sl_debug(sl_line, sl_v[sl_i])
mat2 sl_debug(int sl_line, mat2 sl_v) { SL_COLUMNS(2); return sl_v; }
mat3 sl_debug(int sl_line, mat3 sl_v) { SL_COLUMNS(3); return sl_v; }
mat4 sl_debug(int sl_line, mat4 sl_v) { SL_COLUMNS(4); return sl_v; }

void sl_debug_main();

void main() {
  sl_debug_main();
  sl_debug_bits = sl_debug_kept;
  sl_debug_about = uvec4(sl_debug_note, sl_debug_count);
}

#define main sl_debug_main
