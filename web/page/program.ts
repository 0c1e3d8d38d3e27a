// Unpacks and compiles the program that the workers run.
import type { Files, Program } from "../messages";
import { unpackQuickly } from "../unpack";
import { packedPiece } from "./pieces";

export interface LoadedProgram {
  program: Program;
  workerUrl: string;
}

function findDecoders(): Map<string, string> {
  const prefix = "piece-decoder-";
  const pieces = [...document.querySelectorAll(`[id^="${prefix}"]`)];
  return new Map(pieces.map((piece) => [piece.id.slice(prefix.length), piece.textContent ?? ""]));
}

export async function loadProgram(examples: Files): Promise<LoadedProgram> {
  const code = await unpackQuickly(packedPiece("runtime"));
  const [runtime, library] = await Promise.all([
    WebAssembly.compile(code.get("runtime.wasm") ?? new Uint8Array()),
    unpackQuickly(packedPiece("built-ins")),
  ]);
  const script = [code.get("runtime.js") ?? "", code.get("worker.js") ?? ""];
  const builtIns = new Map([...library, ...examples]);
  const workerUrl = URL.createObjectURL(new Blob(script, { type: "text/javascript" }));
  return { program: { runtime, builtIns, decoders: findDecoders() }, workerUrl };
}
