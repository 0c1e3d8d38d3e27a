// Reads what the page holds. Each piece is a gzipped zip in base64, in an element that no browser runs.
// build.sh makes them, and app/tools/export/ adds the project.
import type { Bytes, Files } from "../messages";
import { fromBase64, unpack } from "../unpack";

export function textOf(bytes: Bytes | undefined): string {
  return new TextDecoder().decode(bytes);
}

export function bytesOf(contents: string | Uint8Array): Bytes {
  return typeof contents === "string"
    ? new TextEncoder().encode(contents)
    : new Uint8Array(contents);
}

export const packedPiece = (name: string) =>
  document.getElementById(`piece-${name}`)?.textContent ?? "";

/** It is empty if the page lacks that piece. */
export function readPiece(name: string): Files {
  const text = packedPiece(name);
  return text ? unpack(text) : new Map();
}

export interface Project {
  /** What follows `shadelua` to show its picture. */
  words: string[];
  files: Files;
}

/** The environment of a page's own project. */
export const EXPORTED = { SHADELUA_EXPORTED: "1" };

/** The project of a page from `-o page.html`. */
export function readProject(): Project | undefined {
  const [words, ...lines] = document.getElementById("project")?.textContent?.split("\n") ?? [];
  if (words === undefined) return undefined;
  const files: Files = new Map();
  for (const line of lines) {
    const [name = "", bytes = ""] = line.split(" ");
    files.set(textOf(fromBase64(name)), fromBase64(bytes));
  }
  return { words: textOf(fromBase64(words)).split("\0"), files };
}
