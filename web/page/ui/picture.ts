// The live picture of the open project, and the lab's buttons under it.
import type { Bytes, Report } from "../../messages";
import { showValues } from "../editor/tabs";
import { Live } from "../live";
import { EXPORTED } from "../pieces";
import { ownProject } from "../project/catalogue";
import { commit, on, project, save, script } from "../project/current";
import { nameOf, stemOf } from "../project/paths";
import type { Process } from "../workers";
import { onClick } from "./dialogs";
import { byId, download } from "./dom";
import { print, printWritten, showProblems } from "./output";
import { recall, remember } from "./settings";

const LARGEST_TWEAKS = 1 << 20;
const HELD_BACK =
  "The last time this project was opened, the page never finished loading it, so it has not been " +
  "started. Mend it and save, or press Restart.";

const canvas = document.querySelector("canvas") as HTMLCanvasElement;
let wantsScreenshot = false; // a script can write pictures too, but only the user starts a download
let settle = () => {};

export const ready = new Promise<void>((resolve) => {
  settle = resolve;
});

export function environment(): Record<string, string> {
  return project.source === ownProject?.source ? EXPORTED : {};
}

/** The mark outlives the page only if the browser freezes or crashes while a project loads. */
let loadingMark: string | undefined;

function markLoading(mark: string | undefined): void {
  if (loadingMark) remember(loadingMark, undefined);
  loadingMark = mark;
  if (mark) remember(mark, "yes");
}

function notice(text: string): void {
  byId("notice").textContent = text;
  if (text) byId("starting").hidden = true;
}

function report(state: Report): void {
  byId("starting").hidden = true;
  byId("pause").classList.toggle("paused", state.paused);
  byId("pause").ariaLabel = state.paused ? "Play" : "Pause";
  markLoading(undefined);
  showProblems(state.problem ?? "", state.warnings);
  showValues(state.traced ?? []);
  settle();
}

/** Only the tweaks join the project, or a script could fill the browser's storage. */
function wrote(path: string, bytes: Bytes): void {
  if (wantsScreenshot && path.endsWith(".png")) {
    wantsScreenshot = false;
    download(nameOf(path), bytes);
  } else if (path === `${stemOf(script())}.tweaks.json` && bytes.length < LARGEST_TWEAKS) {
    commit(new Map([[path, bytes]]));
  } else {
    printWritten(path, bytes);
  }
}

const live = new Live(canvas, { notice, print, report, wrote });
let isStopped = true;

/** It is of use only for the page's own project, with no edits. */
function takeEarlyWorker(): Process | undefined {
  const worker = loader.earlyWorker;
  loader.earlyWorker = undefined;
  if (project.source === ownProject?.source && !project.id) return worker;
  worker?.stop();
  return undefined;
}

function start(): void {
  isStopped = false;
  notice("");
  byId("starting").hidden = false;
  const job = { words: project.words, files: new Map(project.files), environment: environment() };
  live.open(job, takeEarlyWorker());
}

function stop(reason: string): void {
  isStopped = true;
  live.stop();
  takeEarlyWorker()?.stop();
  showValues([]);
  notice(reason);
  settle();
}

on("open", () => {
  const mark = project.id && `loading.${project.id}`;
  const hasHung = mark && mark !== loadingMark && recall(mark);
  markLoading(mark);
  showProblems("", "");
  if (hasHung) stop(HELD_BACK);
  else start();
});
on("run", start);
on("save", (changes) => {
  if (isStopped) start();
  else live.save(changes);
});
addEventListener("pagehide", () => markLoading(undefined));

for (const button of document.querySelectorAll<HTMLElement>("[data-key]")) {
  button.onclick = () => {
    wantsScreenshot ||= button.dataset.key === "F12";
    live.input.tap(button.dataset.key?.split(" ") ?? []);
  };
}
canvas.addEventListener("keydown", (event) => {
  wantsScreenshot ||= event.code === "F12";
});
onClick("stop", () => stop("Stopped. A save or Restart starts it again."));
onClick("restart", () => {
  isStopped = true;
  save();
});
