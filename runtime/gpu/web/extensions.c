// The extensions of WebGL 2 that are used, where the browser has them.
#include "gpu/web/extensions.h"

#include <emscripten.h>

WebExtensions web_extensions;

// clang-format off
EM_JS(bool, webgl_enable, (const char *name), {
  return Boolean(GLctx.getExtension(UTF8ToString(name)));
})
// clang-format on

void web_enable_extensions(void) {
  webgl_enable("KHR_parallel_shader_compile"); // for the stages of a program: see gpu/link.c
  web_extensions = (WebExtensions){
      .norm16 = webgl_enable("EXT_texture_norm16"),
      .float_linear = webgl_enable("OES_texture_float_linear"),
      .float_blend = webgl_enable("EXT_float_blend"),
      .indexed = webgl_enable("OES_draw_buffers_indexed"),
      .polygon_mode = webgl_enable("WEBGL_polygon_mode"),
      .depth_clamp = webgl_enable("EXT_depth_clamp"),
      .anisotropy = webgl_enable("EXT_texture_filter_anisotropic"),
      .renderer_info = webgl_enable("WEBGL_debug_renderer_info"),
  };
}
