// The live picture: a worker that runs the project, and a canvas that shows what it sends.
//
// The canvas belongs to the page, so the last picture stays whatever becomes of the worker.
import type { Bytes, FromWorker, Job, Report, Size } from "../messages";
import { Input } from "./input";
import { textOf } from "./pieces";
import { Process } from "./workers";

// A busy worker hears of no save. If it is still busy after so long, a new one takes its place.
const SAVE_SECONDS = 2.5;
const SILENT_SECONDS = 5; // with no sign of life, before the page says so
const LOSS_SECONDS = 30; // a context that is lost again so soon is not asked for a third time

const SILENT =
  "The script is still busy, in one long call. Compiling a shader can take this long. If it is stuck, mend it and save: that starts it anew.";

export interface LiveListener {
  /** Words to show over the picture, where the program cannot draw them itself; "" hides them. */
  notice(text: string): void;
  print(stream: "stdout" | "stderr", text: string): void;
  /** After each load, and whenever its messages change. */
  report(report: Report): void;
  /** The program has written a file, such as its tweaks or a screenshot. */
  wrote(path: string, bytes: Bytes): void;
}

export class Live {
  readonly input: Input;
  private readonly context: ImageBitmapRenderingContext | null;
  private job?: Job;
  private process?: Process;
  private starts = 0;
  private saves = 0;
  private saveTimer?: ReturnType<typeof setTimeout>;
  private silenceTimer?: ReturnType<typeof setTimeout>;
  private isBusy = false;
  private lostAt = -Infinity;
  private errors = "";
  /** Whether the canvas shows a good picture, and whether this worker has drawn one. */
  private showsPicture = false;
  private workerHasPicture = false;
  private heldBack?: ImageBitmap;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly listener: LiveListener,
  ) {
    this.context = canvas.getContext("bitmaprenderer");
    this.input = new Input(canvas, (event) => this.process?.send({ kind: "event", event }));
    const resize = () => this.resize();
    new ResizeObserver(resize).observe(canvas);
    addEventListener("resize", resize); // as happens when the page is zoomed
  }

  private size(): Size {
    const { width, height } = this.canvas.getBoundingClientRect();
    const scale = devicePixelRatio;
    return { width: Math.round(width * scale), height: Math.round(height * scale), scale };
  }

  /** Shows another project. `job.files` is kept, and `save` changes it. */
  open(job: Job, earlyWorker?: Process): void {
    this.job = job;
    this.showsPicture = false;
    this.context?.transferFromImageBitmap(null);
    if (earlyWorker) this.takeOver(earlyWorker);
    else void this.start();
  }

  /** Several files make one reload. A file with no bytes is deleted. */
  save(files: Map<string, Bytes | undefined>): void {
    for (const [path, bytes] of files) {
      if (bytes) this.job?.files.set(path, bytes);
      else this.job?.files.delete(path);
    }
    if (!this.process) {
      void this.start();
      return;
    }
    this.saves++;
    this.process.send({ kind: "save", files });
    clearTimeout(this.saveTimer);
    this.saveTimer = setTimeout(() => this.isBusy && this.start(), 1000 * SAVE_SECONDS);
  }

  stop(): void {
    this.starts++;
    this.process?.stop();
    this.process = undefined;
    clearTimeout(this.saveTimer);
    clearTimeout(this.silenceTimer);
  }

  /** loader.ts has started it on the same job, and it waits to be told the picture's size. */
  private takeOver(process: Process): void {
    this.process = process;
    process.listener = (message) => this.hear(message);
    queueMicrotask(() => this.resize()); // once the project has opened its panes
  }

  private resize(): void {
    this.process?.send({ kind: "resize", size: this.size() });
  }

  private async start(): Promise<void> {
    this.stop();
    const start = this.starts;
    try {
      const { program, workerUrl } = await loader.program;
      if (start !== this.starts || !this.job) return;
      this.saves = 0;
      this.errors = "";
      this.workerHasPicture = false;
      this.process = new Process(workerUrl, (message) => this.hear(message));
      this.process.send({ kind: "live", program, job: this.job, size: this.size() });
    } catch (error) {
      this.fail(`This browser cannot run shadelua, which needs WebAssembly: ${error}`);
    }
  }

  private fail(problem: string): void {
    this.listener.notice(problem);
    const has_picture = this.showsPicture;
    this.listener.report({ loads: 0, has_picture, paused: false, problem, warnings: "" });
  }

  private hear(message: FromWorker): void {
    switch (message.kind) {
      case "picture":
        this.show(message.picture);
        break;
      case "report":
        this.takeReport(message.report);
        break;
      case "busy":
      case "rested":
        this.watch(message.kind === "busy");
        // It is at work on the latest save, so it is not replaced, however long that takes.
        if (message.kind === "busy" && message.saves === this.saves) clearTimeout(this.saveTimer);
        break;
      case "print":
        if (message.stream === "stderr") this.errors = (this.errors + message.text).slice(-2000);
        this.listener.print(message.stream, message.text);
        break;
      case "wrote":
        this.listener.wrote(message.path, message.bytes);
        break;
      case "capture":
        this.input.capture(message.on);
        break;
      case "hung":
        if (this.job) this.job.givenUp = [...(this.job.givenUp ?? []), message.fingerprint];
        void this.start();
        break;
      case "refused":
        if (this.job) this.job.wasRefused = true;
        void this.start();
        break;
      case "ended":
        this.end(message.result.status, textOf(message.result.stderr), message.lostContext);
        break;
    }
  }

  /** A new worker's own pictures, of a load or an error, would take the last good one away. */
  private show(picture: ImageBitmap): void {
    const process = this.process;
    requestAnimationFrame(() => process?.send({ kind: "shown" }));
    this.heldBack?.close();
    this.heldBack = this.showsPicture && !this.workerHasPicture ? picture : undefined;
    if (!this.heldBack) this.context?.transferFromImageBitmap(picture);
  }

  private takeReport(report: Report): void {
    this.errors = "";
    this.workerHasPicture = report.has_picture;
    if (report.has_picture && this.heldBack) {
      this.context?.transferFromImageBitmap(this.heldBack);
      this.heldBack = undefined;
    }
    this.listener.notice(this.showsPicture && !report.has_picture ? (report.problem ?? "") : "");
    this.showsPicture ||= report.has_picture;
    this.listener.report(report);
  }

  private watch(isBusy: boolean): void {
    if (this.silenceTimer === undefined && this.isBusy) this.listener.notice("");
    this.isBusy = isBusy;
    clearTimeout(this.silenceTimer);
    if (!isBusy) return;
    this.silenceTimer = setTimeout(() => {
      this.silenceTimer = undefined;
      this.listener.notice(SILENT);
    }, 1000 * SILENT_SECONDS);
  }

  private end(status: number, lastWords: string, lostContext: boolean): void {
    this.stop();
    const mayRetry = lostContext && performance.now() > this.lostAt + 1000 * LOSS_SECONDS;
    const words = lostContext
      ? "The browser has taken the WebGL context away. That happens when one draw takes too long: " +
        "look for an endless loop in a shader."
      : (this.errors + lastWords).trim() || "The script has ended.";
    if (status === 0) this.listener.notice(`${words}\nA save starts it again.`);
    else this.fail(`${words}\n${mayRetry ? "Starting again..." : "A save starts it again."}`);
    if (lostContext) this.lostAt = performance.now();
    if (mayRetry) void this.start();
  }
}
