// What a project can start from: the page's own, and the examples, lessons and exercises. The
// lists come from the manual, so the two cannot differ.
import type { Files } from "../../messages";
import { bytesOf, readPiece, textOf } from "../pieces";
import { runJob } from "../workers";
import type { Project } from "./current";
import { isHidden, stemOf } from "./paths";

export interface Entry {
  source: string;
  title: string;
  summary: string;
  /** Its path in the manual, or among the examples. */
  picture?: string;
  make(): Promise<Pick<Project, "words" | "files">>;
}

/** Only the playground has these. */
export const examples = loader.examples;
export const manual = readPiece("manual");

function firstSentence(markdown: string): string {
  const text = markdown.replace(/\]\([^)]*\)|[[`]/g, "").trim();
  return text.replace(/[.:]\s.*/s, "").replace(/^./, (letter) => letter.toUpperCase());
}

/** Each starts with its heading. */
const sectionsOf = (page: string) => textOf(manual.get(page)).split(/^## /m).slice(1);

/** An example's other files are in the folder of its name. */
export function exampleFiles(script: string): Files {
  const files: Files = new Map();
  for (const [path, bytes] of examples) {
    const name = path.slice("examples/".length);
    if (name === script || name.startsWith(`${stemOf(script)}/`)) files.set(name, bytes);
  }
  return files;
}

async function runNew(...options: string[]) {
  const words = ["new", ".", ...options];
  const result = await runJob({ words, files: new Map(), environment: {} });
  if (result.status !== 0) throw new Error(textOf(result.stderr));
  const files = new Map([...result.files].filter(([path]) => !isHidden(path)));
  return { words: ["demo.lua"], files };
}

function listExamples(): Entry[] {
  return sectionsOf("docs/gallery.md").flatMap((section) => {
    const picture = section.match(/!\[.*\]\((.*)\)/)?.[1];
    const [, script, rest = ""] = section.match(/\(\.\.\/examples\/(\w+\.\w+)\):?(.*)/s) ?? [];
    if (!script) return [];
    const summary = firstSentence(rest);
    const title = stemOf(script);
    const make = async () => ({ words: [script], files: exampleFiles(script) });
    return { source: `example/${title}`, title, summary, picture: `docs/${picture}`, make };
  });
}

/** A lesson has the files that it gives, as it first gives them, and earlier ones that it names. */
function listLessons(): Entry[] {
  const earlier: Files = new Map();
  const lessons = sectionsOf("docs/tutorial.md").filter((section) => /^\d/.test(section));
  return lessons.map((section, i) => {
    const files = new Map([...earlier].filter(([name]) => section.includes(`"${name}"`)));
    for (const [, name = "", code = ""] of section.matchAll(/`([\w.]+)`:\s+```\w+\n(.*?)```/gs)) {
      if (!files.has(name)) files.set(name, bytesOf(code));
      earlier.set(name, bytesOf(code));
    }
    const [, summary = "", picture] = section.match(/!\[(.*)\]\((.*)\)/) ?? [];
    const words = [...files.keys()].filter((name) => name.endsWith(".lua"));
    const title = section.slice(0, section.indexOf("\n"));
    const make = async () => ({ words, files: new Map(files) });
    return { source: `lesson/${i + 1}`, title, summary, picture: `docs/${picture}`, make };
  });
}

function listExercises(): Entry[] {
  const rows = textOf(manual.get("docs/exercises.md")).matchAll(
    /^\| \d+ \| \[`(\w+)`.*\| (.*) \|$/gm,
  );
  return [...rows].map(([, name = "", summary = ""]) => ({
    source: `exercise/${name}`,
    title: name,
    summary: firstSentence(summary),
    picture: `examples/exercises/${name}/target.jpg`,
    make: () => runNew("--exercise", name),
  }));
}

const SHADER = `// This runs for each pixel, as on Shadertoy. Paste one of its shaders here, or change this one.
void mainImage(out vec4 fragColor, in vec2 fragCoord) {
  vec2 point = (2.0 * fragCoord - iResolution.xy) / iResolution.y;
  float wave = 0.5 + 0.5 * sin(12.0 * length(point) - 2.0 * iTime);
  fragColor = vec4(mix(vec3(0.1, 0.1, 0.3), vec3(1.0, 0.6, 0.2), wave), 1.0);
}
`;

const STARTERS: Entry[] = [
  { source: "new/scene", title: "scene", summary: "A scene and an effect", make: () => runNew() },
  {
    source: "new/shader",
    title: "shader",
    summary: "One fragment shader, as on Shadertoy",
    make: async () => ({ words: ["main.frag"], files: new Map([["main.frag", bytesOf(SHADER)]]) }),
  },
];

/** FNV-1a. It tells one page's project from another's. */
function fingerprint(pieces: Iterable<Uint8Array>): string {
  let hash = 0x811c9dc5;
  for (const bytes of pieces) {
    for (const byte of bytes) hash = Math.imul(hash ^ byte, 0x01000193);
  }
  return (hash >>> 0).toString(16);
}

/** Pages from file:// share their storage, so a page is known by its address and its contents. */
function readOwnProject(): Project | undefined {
  const own = loader.project;
  if (!own) return undefined;
  const names = bytesOf([...own.words, ...own.files.keys()].join("\0"));
  const source = `page/${fingerprint([names, ...own.files.values()])}${location.pathname}`;
  const task = textOf(own.files.get("README.md")).match(/^# (.{1,80})/)?.[1];
  return { ...own, source, title: task ?? own.words[0] ?? "" };
}

/** That of a page from `-o page.html`. Edit only a copy. */
export const ownProject = readOwnProject();

function listOwn({ source, title, words, files }: Project): Entry[] {
  const make = async () => ({ words, files: new Map(files) });
  return [{ source, title, summary: "As its author made it", make }];
}

export const SHELVES: Record<string, Entry[]> = {
  "This page": ownProject ? listOwn(ownProject) : [],
  "New project": STARTERS,
  Tutorial: listLessons(),
  Examples: listExamples(),
  Exercises: listExercises(),
};

export function findEntry(source: string): Entry | undefined {
  return Object.values(SHELVES)
    .flat()
    .find((entry) => entry.source === source);
}
