// Unpacks the text of a piece, which is a gzipped zip in base64. build.sh packs it.
import { gunzipSync, unzipSync } from "fflate";
import type { Bytes, Files } from "./messages";

export function fromBase64(text: string): Bytes {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return bytes;
}

const filesIn = (zip: Uint8Array) => new Map(Object.entries(unzipSync(zip))) as Files;

export function unpack(text: string): Files {
  return filesIn(gunzipSync(fromBase64(text)));
}

/** For a caller that can wait. The browser's own gunzip is several times as fast. */
export async function unpackQuickly(text: string): Promise<Files> {
  const zip = new Blob([fromBase64(text)]).stream().pipeThrough(new DecompressionStream("gzip"));
  return filesIn(new Uint8Array(await new Response(zip).arrayBuffer()));
}
