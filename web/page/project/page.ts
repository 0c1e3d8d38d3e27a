// A project as a page of its own, in the form that `-o page.html` writes.
import { strFromU8 } from "fflate";
import { bytesOf } from "../pieces";
import type { Project } from "./current";
import { isLua, isModel, isZip } from "./paths";

const ONLY_IN_THE_PLAYGROUND = "#piece-examples, #piece-manual, #project";

// The page as it came, before the interface is put in.
const blank = document.documentElement.cloneNode(true) as HTMLElement;
for (const piece of blank.querySelectorAll(ONLY_IN_THE_PLAYGROUND)) piece.remove();

// The decoders are larger than the rest of a page, so each goes in only if some file may need it.
// A glTF file names its extensions in plain text, and an image's first bytes tell its format.
const NEEDS_DECODER: Record<string, (path: string, bytes: string) => boolean> = {
  assimp: (path) => isModel(path) && !/\.gl(tf|b)$/i.test(path),
  draco: (_, bytes) => bytes.includes("KHR_draco_mesh_compression"),
  meshopt: (_, bytes) => bytes.includes("_meshopt_compression"),
  webp: (_, bytes) => bytes.includes("WEBPVP8") || bytes.includes("image/webp"),
  exr: (path, bytes) => bytes.startsWith("v/1\x01") || (isLua(path) && bytes.includes(".exr")),
  zip: isZip,
};

/** With one character for each byte. */
const asCharacters = (contents: string | Uint8Array) => strFromU8(bytesOf(contents), true);

/** All that comes from the user is in base64, so no name and no text can end its element. */
export function writePage(project: Project): Blob {
  const files = [...project.files].map(([path, bytes]) => [path, asCharacters(bytes)] as const);
  const page = blank.cloneNode(true) as HTMLElement;
  const hasZip = files.some(([path]) => isZip(path)); // which may hold a file of any kind
  for (const [name, needs] of Object.entries(NEEDS_DECODER)) {
    if (!hasZip && !files.some((file) => needs(...file)))
      page.querySelector(`#piece-decoder-${name}`)?.remove();
  }
  return new Blob([
    `<!doctype html>\n<html lang="en">${page.innerHTML.replace(/<\/body>$/, "")}`,
    `<script type="text/plain" id="project">${btoa(asCharacters(project.words.join("\0")))}`,
    ...files.map(([path, bytes]) => `\n${btoa(asCharacters(path))} ${btoa(bytes)}`),
    "</script>\n",
  ]);
}
