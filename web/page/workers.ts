// Starts workers, and runs commands in them.
import type { FromWorker, Job, Result, ToWorker } from "../messages";
import { bytesOf } from "./pieces";

const GRACE_SECONDS = 1; // past a deadline, in which the program can end by itself and say why

function failure(message: string): FromWorker {
  const stderr = bytesOf(`${message}\n`);
  const result = { status: 1, stdout: new Uint8Array(), stderr, files: new Map() };
  return { kind: "ended", result, lostContext: false };
}

/** A worker that always ends with "hung" or "ended", also if it fails or outlives its deadline. */
export class Process {
  private readonly worker: Worker;
  private deadline?: ReturnType<typeof setTimeout>;
  private decoderDeadline?: ReturnType<typeof setTimeout>;

  constructor(
    workerUrl: string,
    public listener: (message: FromWorker) => void,
  ) {
    this.worker = new Worker(workerUrl);
    this.worker.onmessage = ({ data }) => this.hear(data);
    this.worker.onerror = (event) => {
      event.preventDefault();
      this.hear(failure(`shadelua: the program has crashed: ${event.message}`));
    };
  }

  private hear(message: FromWorker): void {
    if (message.kind === "deadline") {
      clearTimeout(this.deadline);
      const late = () => this.hear(failure("timeout: still running when the time was up"));
      const milliseconds = Math.min(1000 * (message.seconds + GRACE_SECONDS), 2 ** 31 - 1);
      if (message.seconds > 0) this.deadline = setTimeout(late, milliseconds);
      return;
    }
    if (message.kind === "decoding" || message.kind === "decoded")
      clearTimeout(this.decoderDeadline);
    if (message.kind === "decoding") {
      const hung = () => this.hear({ kind: "hung", fingerprint: message.fingerprint });
      this.decoderDeadline = setTimeout(hung, 1000 * message.seconds);
    }
    if (message.kind === "ended" || message.kind === "hung") this.stop();
    this.listener(message);
  }

  send(message: ToWorker): void {
    this.worker.postMessage(message);
  }

  stop(): void {
    clearTimeout(this.deadline);
    clearTimeout(this.decoderDeadline);
    this.worker.onmessage = null;
    this.worker.terminate();
  }
}

/** Runs the command line in a worker of its own. After an abort, it never settles. */
export async function runJob(job: Job, abort?: AbortSignal): Promise<Result> {
  const { program, workerUrl } = await loader.program;
  return new Promise((resolve) => {
    if (abort?.aborted) return;
    const process = new Process(workerUrl, (message) => {
      if (message.kind === "ended") resolve(message.result);
      if (message.kind === "hung")
        resolve(runJob({ ...job, givenUp: [...(job.givenUp ?? []), message.fingerprint] }, abort));
    });
    abort?.addEventListener("abort", () => process.stop());
    process.send({ kind: "run", program, job });
  });
}
