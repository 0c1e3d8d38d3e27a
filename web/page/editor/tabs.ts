// The editor and its tabs. Each open file has a state of its own, and so its own undo.
import { setDiagnostics } from "@codemirror/lint";
import { EditorState, type TransactionSpec } from "@codemirror/state";
import { EditorView, type ViewUpdate } from "@codemirror/view";
import type { TracedLine } from "../../messages";
import { bytesOf, textOf } from "../pieces";
import * as current from "../project/current";
import { isCode, isPicture, nameOf } from "../project/paths";
import { byId, icon, make, pictureUrl } from "../ui/dom";
import { onShown, showPane } from "../ui/panes";
import { followsTyping } from "../ui/settings";
import { languageOf } from "./languages";
import { fileLinks, findFile } from "./references";
import { SETUP } from "./setup";
import { setValues } from "./values";

const PAUSE_SECONDS = 0.7;
const MOST_FIRST_TABS = 6;

export interface Mark {
  path: string;
  line: number;
  severity: "error" | "warning";
  message: string;
}

export const view = new EditorView({ parent: byId("editor") });

/** In the order of the tabs. The state of the file that shows is the view's. */
const tabs = new Map<string, EditorState>();
const scrolls = new Map<string, TransactionSpec["effects"]>();
export let shown = "";
let marks: Mark[] = [];
let traced: TracedLine[] = [];
let isCatchingUp = false;
let lacksTabs = false; // from the opening of a project until the code is first seen
let pause: ReturnType<typeof setTimeout> | undefined;

/** These are called when another file shows, or the cursor has moved. */
export const watchers: (() => void)[] = [];

/** The program loads `app/` before any script, so a copy of it would do nothing. */
export const isReadOnly = (path: string) =>
  path.startsWith(current.besideScript("shadelua/app/")) && !current.project.files.has(path);

function onUpdate(update: ViewUpdate): void {
  if (update.docChanged && !isCatchingUp) {
    current.edit(new Map([[shown, bytesOf(update.state.doc.toString())]]));
    clearTimeout(pause);
    if (followsTyping) pause = setTimeout(current.save, 1000 * PAUSE_SECONDS);
  }
  if (update.selectionSet || update.docChanged) for (const watcher of watchers) watcher();
}

function makeState(path: string): EditorState {
  const extensions = [
    SETUP,
    languageOf(path) ?? [],
    fileLinks(path, showFile),
    EditorState.readOnly.of(isReadOnly(path)),
    EditorView.contentAttributes.of({ "aria-label": `The text of ${path}` }),
    EditorView.updateListener.of(onUpdate),
  ];
  return EditorState.create({ doc: current.textAt(path), extensions });
}

function drawTab(path: string): HTMLElement {
  const isAmbiguous = [...tabs.keys()].filter((other) => nameOf(other) === nameOf(path)).length > 1;
  const properties = { title: path, ariaCurrent: String(path === shown) };
  const name = make("button", { ...properties, onclick: () => showFile(path) });
  name.append(path === current.script() ? icon("play") : "", isAmbiguous ? path : nameOf(path));
  const close = make("button", { ariaLabel: `Close ${path}`, onclick: () => closeTab(path) });
  close.append(icon("close"));
  const tab = make("div", { className: "tab" }, name, tabs.size > 1 ? close : "");
  tab.classList.toggle("unsaved", current.isUnsaved(path));
  tab.classList.toggle("built-in", !current.project.files.has(path));
  tab.dataset.severity = marks.find((mark) => mark.path === path)?.severity ?? "";
  return tab;
}

function drawTabs(): void {
  const hadFocus = byId("tabs").contains(document.activeElement);
  byId("tabs").replaceChildren(...[...tabs.keys()].map(drawTab));
  if (hadFocus) byId("tabs").querySelector<HTMLElement>("[aria-current=true]")?.focus();
  for (const watcher of watchers) watcher();
}

function underline(): void {
  const { doc } = view.state;
  const own = marks.filter(({ path, line }) => path === shown && line >= 1);
  const diagnostics = own.map(({ line, severity, message }) => {
    const { from, to, text } = doc.line(Math.min(line, doc.lines));
    return { from: from + Math.max(text.search(/\S/), 0), to, severity, message };
  });
  view.dispatch(setDiagnostics(view.state, diagnostics));
}

export function showValues(lines: TracedLine[]): void {
  traced = lines;
  view.dispatch({ effects: setValues.of(lines.filter(({ path }) => findFile(path) === shown)) });
}

/** Takes on a change from outside the editor, as a step that can be undone. */
function catchUp(): void {
  const insert = view.state.toText(current.textAt(shown) ?? "");
  if (insert.eq(view.state.doc)) return;
  isCatchingUp = true;
  view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert } });
  isCatchingUp = false;
}

/** A file that is not text is described, in place of the editor. */
function drawPreview(): void {
  const bytes = current.bytesAt(shown);
  const isText = current.textAt(shown) !== undefined && !isPicture(shown);
  byId("editor").hidden = !isText;
  byId("preview").hidden = isText;
  if (isText) return;
  const size = `${Math.ceil((bytes?.length ?? 0) / 1024).toLocaleString()} KiB`;
  const words = bytes ? `${size}. A script names it as "${shown}".` : "No file is open.";
  const image = bytes && isPicture(shown) ? make("img", { src: pictureUrl(bytes), alt: "" }) : "";
  byId("preview").replaceChildren(image, make("p", {}, words));
}

function select(path: string): void {
  if (tabs.has(shown)) {
    tabs.set(shown, view.state);
    scrolls.set(shown, view.scrollSnapshot());
  }
  shown = path;
  const state = tabs.get(path) ?? makeState(path);
  if (current.bytesAt(path)) tabs.set(path, state);
  view.setState(state);
  view.dispatch({ effects: scrolls.get(path) ?? EditorView.scrollIntoView(0) });
  catchUp();
  underline();
  showValues(traced);
  drawPreview();
  drawTabs();
  const tab = byId("tabs").querySelector("[aria-current=true]")?.parentElement;
  byId("tabs").scrollLeft = (tab?.offsetLeft ?? 0) - byId("tabs").clientWidth / 2;
}

export function showFile(path: string, line?: number): void {
  showPane("code");
  openFirstTabs();
  select(path);
  if (line) {
    const { from } = view.state.doc.line(Math.min(line, view.state.doc.lines));
    const effects = EditorView.scrollIntoView(from, { y: "center" });
    view.dispatch({ selection: { anchor: from }, effects });
  }
  view.focus();
}

function closeTab(path: string): void {
  const place = [...tabs.keys()].indexOf(path);
  tabs.delete(path);
  scrolls.delete(path);
  if (path !== shown) drawTabs();
  else select([...tabs.keys()][Math.max(place - 1, 0)] ?? current.script());
}

export function setMarks(given: Mark[]): void {
  marks = given;
  underline();
  drawTabs();
}

/** For an exercise, these are the files that the student writes. */
function filesToEdit(): string[] {
  try {
    const path = current.besideScript("expected/values.json");
    return JSON.parse(textOf(current.project.files.get(path))).edited.map(current.besideScript);
  } catch {
    return [];
  }
}

function openFirstTabs(): void {
  if (!lacksTabs) return;
  lacksTabs = false;
  const { files } = current.project;
  const isOwnCode = (path: string) =>
    isCode(path) && !/(^|\/)(expected\/|exercise\.lua)/.test(path);
  const wanted = [
    ...filesToEdit(),
    current.script(),
    ...[...files.keys()].filter(isOwnCode).sort(),
  ];
  const first = [...new Set(wanted)].filter((path) => files.has(path)).slice(0, MOST_FIRST_TABS);
  for (const path of first) tabs.set(path, makeState(path));
  select(first[0] ?? "");
}

onShown(byId("code"), openFirstTabs);

current.on("open", () => {
  clearTimeout(pause);
  tabs.clear();
  scrolls.clear();
  shown = "";
  lacksTabs = true;
  if (byId("code").clientWidth > 0) openFirstTabs();
});

current.on("edit", (changes) => {
  for (const path of changes.keys()) if (tabs.has(path) && !current.bytesAt(path)) closeTab(path);
  if (changes.has(shown)) {
    if (!tabs.has(shown)) select(shown);
    catchUp();
    drawPreview();
  }
  drawTabs();
});

current.on("save", () => {
  clearTimeout(pause);
  drawTabs();
});
