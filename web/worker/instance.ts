// One instance of the runtime: what a process is to the desktop program. Its public members are the
// `Module.host` that the C in runtime/**/web/ calls.
import type { Bytes, Job, Program, Result } from "../messages";
import { Children } from "./children";
import { Decoders } from "./decoders";
import { Disk, type FileSystem } from "./disk";
import { post } from "./post";
import { Screen } from "./screen";
import { Output, readerOf } from "./streams";
import type { LiveWindow } from "./window";

interface Runtime {
  FS: FileSystem;
  ENV: Record<string, string>;
  callMain(words: string[]): void;
  _step(): number;
}

/** Emscripten's code, which is put before this in the worker. It fills in the object. */
declare function createRuntime(settings: object): Runtime;

export class Instance {
  readonly screen: Screen;
  readonly children: Children;
  readonly decoders: Decoders;
  readonly disk: Disk;
  /** Set once it has ended. */
  status?: number;
  private readonly runtime: Runtime;
  private readonly stdout: Output;
  private readonly stderr: Output;

  constructor(
    program: Program,
    job: Job,
    options: { window?: LiveWindow; input?: Bytes[] },
    readonly window = options.window,
  ) {
    this.screen = new Screen(window !== undefined && !job.wasRefused);
    // A context is made with the page's help, so page/loader.ts keeps still until the first tick.
    if (window) this.screen.open();
    this.tick();
    this.stdout = new Output(window && ((line) => window.print("stdout", line)));
    this.stderr = new Output(window && ((line) => window.print("stderr", line)));
    this.runtime = createRuntime({
      host: this,
      stdin: readerOf(options.input ?? []),
      stdout: this.stdout.put,
      stderr: this.stderr.put,
      preRun: (runtime: Runtime) => Object.assign(runtime.ENV, job.environment),
      quit: (_: number, reason: unknown) => {
        throw reason;
      },
      instantiateWasm(imports: WebAssembly.Imports, ready: (made: WebAssembly.Instance) => void) {
        const made = new WebAssembly.Instance(program.runtime, imports);
        ready(made);
        return made.exports;
      },
    });
    this.decoders = new Decoders(program.decoders, job.givenUp ?? []);
    this.disk = new Disk(this.runtime.FS, program.builtIns, job.files);
    this.children = new Children((words, input) => {
      const files = this.disk.list("all");
      const result = new Instance(program, { ...job, words, files }, { input }).runToEnd();
      this.disk.add(result.files);
      return result;
    });
    this.attempt(() => this.runtime.callMain([...job.words]));
  }

  /** An exception ends the instance, as a signal would end a process. `os.exit` raises one too. */
  private attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      const exit = error as { name?: string; status?: number };
      if (exit.name !== "ExitStatus") {
        new TextEncoder()
          .encode(`shadelua: the program has crashed: ${error}\n`)
          .forEach((byte) => {
            this.stderr.put(byte);
          });
      }
      this.screen.close();
      this.finish(exit.status ?? 1);
      return undefined;
    }
  }

  /** Gives the seconds that may pass before the next step. */
  step(): number {
    return (this.status === undefined && this.attempt(() => this.runtime._step())) || 0;
  }

  runToEnd(): Result {
    while (this.status === undefined) this.step();
    return this.result();
  }

  result(): Result {
    return {
      status: this.status ?? 1,
      stdout: this.stdout.take(),
      stderr: this.stderr.take(),
      files: this.disk.list("written"),
    };
  }

  finish(status: number): void {
    this.status = status;
    this.setDeadline(0);
  }

  fitCanvas(): void {
    if (this.window) this.screen.resize(this.window.size.width, this.window.size.height);
  }

  tick(): void {
    if (this.window) post({ kind: "busy" });
  }

  setDeadline(seconds: number): void {
    post({ kind: "deadline", seconds });
  }

  wrote(path: string): void {
    if (this.window)
      post({ kind: "wrote", path: this.disk.nameOf(path), bytes: this.disk.read(path) });
  }
}
