// Lets the first load of a live picture run ahead of the GPU.
//
// WebGL answers a question about errors only when it has done all the calls before it. In a first
// frame, those compile shaders, and Lua could meanwhile prepare the next one. So the runtime is told
// at once that all is well, and WebGL is asked only before a picture is shown. It seldom refuses a
// call. If it has, the page starts the script again with no head start, which finds the line.
import { post } from "./post";

export class HeadStart {
  private readonly webgl = WebGL2RenderingContext.prototype;

  constructor(private readonly gl: WebGL2RenderingContext) {
    gl.getError = () => {
      gl.flush(); // or the GPU would not begin
      return gl.NO_ERROR;
    };
    gl.checkFramebufferStatus = (target) => {
      if (target !== gl.DRAW_FRAMEBUFFER) return this.webgl.checkFramebufferStatus.call(gl, target);
      // This clear changes no pixel, but it is an error if the framebuffer cannot be drawn into.
      gl.enable(gl.RASTERIZER_DISCARD);
      gl.clear(gl.DEPTH_BUFFER_BIT);
      gl.disable(gl.RASTERIZER_DISCARD);
      return gl.FRAMEBUFFER_COMPLETE;
    };
  }

  /** It waits for the GPU. A lost context is left for the runtime to find. */
  check(): void {
    const error = this.webgl.getError.call(this.gl);
    if (error !== this.gl.NO_ERROR && !this.gl.isContextLost()) post({ kind: "refused" });
  }

  end(): void {
    this.check();
    this.gl.getError = this.webgl.getError;
    this.gl.checkFramebufferStatus = this.webgl.checkFramebufferStatus;
  }
}
