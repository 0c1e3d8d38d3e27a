// The canvas that an instance of the runtime draws on, and its WebGL 2 context.
import { HeadStart } from "./head_start";

// The window is drawn over whole, from framebuffers that have their own depth.
const ATTRIBUTES: WebGLContextAttributes = {
  alpha: false,
  antialias: false,
  depth: false,
  powerPreference: "high-performance",
};

export class Screen {
  private canvas?: OffscreenCanvas;
  private gl?: WebGL2RenderingContext;
  private headStart?: HeadStart;
  wasLost = false;

  constructor(private readonly wantsHeadStart: boolean) {}

  /** Gives the context, or why there is none. */
  open(): WebGL2RenderingContext | string {
    if (this.gl) return this.gl;
    if (typeof OffscreenCanvas === "undefined") return "this browser cannot draw in a worker";
    this.canvas = new OffscreenCanvas(1, 1);
    const gl = this.canvas.getContext("webgl2", ATTRIBUTES);
    if (!gl) return "this browser offers no WebGL 2 to a worker";
    if (!gl.getExtension("EXT_color_buffer_float")) {
      return "this device cannot draw into float textures (EXT_color_buffer_float)";
    }
    if (this.wantsHeadStart) this.headStart = new HeadStart(gl);
    this.gl = gl;
    return gl;
  }

  endHeadStart(): void {
    this.headStart?.end();
    this.headStart = undefined;
  }

  resize(width: number, height: number): void {
    if (!this.canvas || width === 0 || height === 0) return;
    if (this.canvas.width !== width) this.canvas.width = width;
    if (this.canvas.height !== height) this.canvas.height = height;
  }

  /** A lost context has no picture. */
  takePicture(): ImageBitmap | undefined {
    this.headStart?.check();
    return this.gl?.isContextLost() ? undefined : this.canvas?.transferToImageBitmap();
  }

  /** A browser allows only a few contexts, so this one is given up at once. */
  close(): void {
    this.endHeadStart();
    this.wasLost ||= this.gl?.isContextLost() ?? false;
    this.gl?.getExtension("WEBGL_lose_context")?.loseContext();
    this.gl = undefined;
  }
}
