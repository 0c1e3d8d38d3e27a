// The only code that a page holds as plain text. It unpacks the program and the interface.
//
// A page from `-o page.html` starts its worker first, which gets ready while the interface is built.
// That worker's picture has no size yet, so it runs none of the project until live.ts takes it over.
import type { Files } from "../messages";
import type { Api } from "./api";
import { EXPORTED, type Project, readPiece, readProject, textOf } from "./pieces";
import { type LoadedProgram, loadProgram } from "./program";
import { Process } from "./workers";

/** What the interface is given. */
export interface Loader {
  program: Promise<LoadedProgram>;
  /** Only the playground has any. */
  examples: Files;
  /** That of a page from `-o page.html`. */
  project?: Project;
  /** It has been started on that project, and has had nothing to say so far. */
  earlyWorker?: Process;
}

declare global {
  const loader: Loader;
}

const MOST_WAIT_SECONDS = 0.5;

const examples = readPiece("examples");
const given: Loader = { program: loadProgram(examples), examples, project: readProject() };
let api: Api | undefined;

function loadInterface(): Api {
  if (!api) {
    const code = textOf(readPiece("page").get("page.js")); // it puts main.ts's exports in `page`
    api = new Function("loader", `${code}\nreturn page.api;`)(given) as Api;
  }
  return api;
}

/** Settles at the worker's first sign of life: a busy page would hold up its start. */
async function startEarly(project: Project): Promise<void> {
  const { program, workerUrl } = await given.program;
  if (api) return;
  return new Promise((resolve) => {
    setTimeout(resolve, 1000 * MOST_WAIT_SECONDS);
    const process = new Process(workerUrl, ({ kind }) => {
      resolve();
      if (kind === "busy" || kind === "rested") return;
      process.stop(); // the next worker will say the same, when there is an interface to show it
      given.earlyWorker = undefined;
    });
    const job = { ...project, environment: EXPORTED };
    process.send({ kind: "live", program, job, size: { width: 0, height: 0, scale: 1 } });
    given.earlyWorker = process;
  });
}

const loaded = given.project
  ? startEarly(given.project).then(loadInterface, loadInterface)
  : Promise.resolve(loadInterface());

window.shadelua = {
  ready: loaded.then(({ ready }) => ready),
  run: (args, files) => loadInterface().run(args, files),
  write: (path, text) => loadInterface().write(path, text),
  read: (path) => loadInterface().read(path),
};
