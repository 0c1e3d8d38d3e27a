// What the page and its workers say to each other.

/** Bytes that a Blob can take. */
export type Bytes = Uint8Array<ArrayBuffer>;

/** By their paths from the project's folder. */
export type Files = Map<string, Bytes>;

/** The runtime, and the Lua, GLSL and fonts that it finds under /shadelua. */
export interface Program {
  runtime: WebAssembly.Module;
  builtIns: Files;
  /** The pieces of those that the page holds, by their names. They are still packed. */
  decoders: Map<string, string>;
}

/** One run of the command line. */
export interface Job {
  words: string[];
  files: Files;
  environment: Record<string, string>;
  /** Fingerprints of the inputs on which a decoder hung, in an earlier worker. */
  givenUp?: string[];
  /** Whether WebGL refused a call in an earlier worker: see worker/head_start.ts. */
  wasRefused?: boolean;
}

export interface Result {
  status: number;
  stdout: Bytes;
  stderr: Bytes;
  /** Those that it wrote. */
  files: Files;
}

/** Of the live picture, in pixels. `scale` is the pixels to a point. */
export interface Size {
  width: number;
  height: number;
  scale: number;
}

/** As `EventKind` and `Event` in runtime/system/context.h. */
export const BUTTON = 0;
export const MOVE = 1;
export const WHEEL = 2;
export const CHARACTER = 4;
export type WindowEvent = [kind: number, x: number, y: number];

/** A value of the traced pixel, or an undefined operation, for the end of a line in the editor. */
export interface TracedLine {
  path: string;
  line: number;
  text: string;
  kind: "value" | "old" | "current" | "undefined";
}

/** How the live script is doing. app/reload/window.lua sends it whenever it changes. */
export interface Report {
  loads: number;
  has_picture: boolean;
  paused: boolean;
  problem?: string;
  /** One on each line. */
  warnings: string;
  traced?: TracedLine[];
}

export type ToWorker =
  | { kind: "run"; program: Program; job: Job }
  | { kind: "live"; program: Program; job: Job; size: Size }
  | { kind: "save"; files: Map<string, Bytes | undefined> }
  | { kind: "event"; event: WindowEvent }
  | { kind: "resize"; size: Size }
  | { kind: "shown" };

export type FromWorker =
  | { kind: "print"; stream: "stdout" | "stderr"; text: string }
  | { kind: "picture"; picture: ImageBitmap }
  | { kind: "report"; report: Report }
  /** A step has begun, and sees this many saves; or, with none given, is still running Lua. */
  | { kind: "busy"; saves?: number }
  | { kind: "rested" }
  /** The worker is to be ended if it is still there after so long. 0 takes that back. */
  | { kind: "deadline"; seconds: number }
  /** A decoder is at work, and hangs if "decoded" has not come after so long. */
  | { kind: "decoding"; decoder: string; fingerprint: string; seconds: number }
  | { kind: "decoded" }
  /** From the page itself, which has ended the worker. The job is to start again. */
  | { kind: "hung"; fingerprint: string }
  /** WebGL has refused some call of the first load. The job is to start again. */
  | { kind: "refused" }
  | { kind: "wrote"; path: string; bytes: Bytes }
  | { kind: "capture"; on: boolean }
  | { kind: "ended"; result: Result; lostContext: boolean };
