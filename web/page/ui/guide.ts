// What there is to read beside the code: the project's task, and the manual with its search.
import reference from "../../../docs/reference.md";
import { showFile } from "../editor/tabs";
import { textOf } from "../pieces";
import { findEntry, manual } from "../project/catalogue";
import { besideScript, isHandout, on, project, textAt } from "../project/current";
import { stemOf } from "../project/paths";
import { attempt, onClick } from "./dialogs";
import { byId, make } from "./dom";
import { anchorOf, render, type Surroundings, scrollToAnchor } from "./markdown";
import { resume, switchTo } from "./opening";
import { hideGuide, onShown, showPane } from "./panes";

const MOST_RESULTS = 40;

// A page from `-o page.html` has only the reference, which its completion needs anyway.
const pages = new Map([["docs/reference.md", reference]]);
for (const [path, bytes] of manual) if (path.endsWith(".md")) pages.set(path, textOf(bytes));
const CONTENTS = pages.has("docs/README.md") ? "docs/README.md" : "docs/reference.md";

const reader = byId("manual-text");
const query = byId<HTMLInputElement>("search");

const IN_MANUAL: Surroundings = {
  read: (path) => manual.get(path.replace(/\.jpg$/, ".webp")),
  follow(path, anchor) {
    if (pages.has(path)) return () => showManual(path, anchor);
    const exercise = path.match(/^examples\/exercises\/(\w+)/)?.[1];
    const source = exercise ? `exercise/${exercise}` : stemOf(path).replace("examples", "example");
    return findEntry(source) && attempt(() => switchTo(() => resume(source)));
  },
};

const IN_PROJECT: Surroundings = {
  read: (path) => project.files.get(path),
  follow(path, anchor) {
    if (anchor && path === taskPath()) return () => scrollToAnchor(byId("task"), anchor);
    return project.files.has(path) ? () => showFile(path) : undefined;
  },
};

function turnTo(path: string): void {
  reader.replaceChildren(render(pages.get(path) ?? "", path, IN_MANUAL));
}

function showManual(path: string, anchor = ""): void {
  showPane("manual");
  turnTo(path);
  scrollToAnchor(reader, anchor);
  if (document.activeElement === document.body) reader.focus(); // the link that had it is gone
}

/** The sections that have every word. A word in the heading counts for most. */
function findSections(words: string[]) {
  const sections = [...pages].flatMap(([path, page]) =>
    page.split(/^#{1,3} /m).map((text) => {
      const heading = text.slice(0, text.indexOf("\n"));
      const counts = words.map((word) => text.toLowerCase().split(word).length - 1);
      const inHeading = words.filter((word) => heading.toLowerCase().includes(word)).length;
      const score = Math.min(...counts, 9) && Math.min(...counts, 9) + 10 * inHeading;
      return { path, title: page.slice(2, page.indexOf("\n")), heading, text, score };
    }),
  );
  return sections.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score);
}

function search(): void {
  const words = query.value.toLowerCase().match(/\S+/g);
  if (!words) {
    turnTo(CONTENTS);
    return;
  }
  const found = findSections(words).slice(0, MOST_RESULTS);
  const results = found.map(({ path, title, heading, text }) => {
    const body = text.slice(heading.length).replace(/\]\(.*?\)|[[`|]|--+/g, "");
    const start = body.lastIndexOf("\n", body.toLowerCase().indexOf(words[0]));
    return make(
      "button",
      { className: "card", onclick: () => showManual(path, anchorOf(heading)) },
      make("b", {}, title === heading ? title : `${title} › ${heading.replaceAll("`", "")}`),
      make("small", {}, `${body.slice(start + 1, start + 140).trim()}...`),
    );
  });
  reader.replaceChildren(...(results.length > 0 ? results : ["The manual has nothing on that."]));
  reader.scrollTop = 0;
}

const taskPath = () => besideScript("README.md");

function showTask(): void {
  const text = textAt(taskPath());
  byId("show-task").hidden = text === undefined;
  byId("task").replaceChildren(render(text ?? "", taskPath(), IN_PROJECT));
  if (text === undefined) hideGuide("task");
}

onShown(reader, () => reader.hasChildNodes() || turnTo(CONTENTS));
query.oninput = search;
onClick("contents", () => showManual(CONTENTS));
on("save", (changes) => changes.has(taskPath()) && showTask());
on("open", () => {
  showTask();
  const lesson = project.source.startsWith("lesson/") && findEntry(project.source);
  if (lesson) showManual("docs/tutorial.md", anchorOf(lesson.title));
  else if (isHandout() && textAt(taskPath())) showPane("task");
});
