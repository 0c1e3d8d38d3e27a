// Opens the playground on a small project, and does what a student does there.
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { deflateRawSync } from "node:zlib";
import { PLAYGROUND } from "./browser.js";
import { fill } from "./project.js";

export const ADDRESS = pathToFileURL(PLAYGROUND).href;
export const [RED, GREEN, BLUE] = ["255,0,0", "0,255,0", "0,0,255"];
export const SCRIPTS = { red: fill("1, 0, 0"), green: fill("0, 1, 0"), blue: fill("0, 0, 1") };

// As docs/playground.md describes a link. The first file is the script.
export function linkTo(files, title = "mine") {
  const json = JSON.stringify({ title, words: [Object.keys(files)[0]], files });
  return `${ADDRESS}#link=1.${deflateRawSync(json).toString("base64url")}`;
}

// A browser of its own, as far as storage goes. An error in any of its pages fails the test.
export async function newVisitor(test, browser, options = {}) {
  const context = await browser.newContext({ viewport: { width: 820, height: 480 }, ...options });
  context.setDefaultTimeout(1000 * (process.env.SHADELUA_PATIENCE ?? 180));
  const errors = [];
  context.on("weberror", (error) => errors.push(error.error()));
  test.after(async () => {
    await context.close();
    if (errors.length > 0) throw errors[0];
  });
  return context;
}

// With no picture, no script is drawn, and a test takes much less time.
export function hidePicture(context) {
  return context.addInitScript(() => {
    const sheet = new CSSStyleSheet();
    sheet.replaceSync("canvas { display: none }");
    document.adoptedStyleSheets = [sheet];
  });
}

export async function visit(context, address) {
  const page = await context.newPage();
  await page.goto(address);
  await page.locator("#title:not(:empty)").waitFor({ state: "attached" });
  return page;
}

export const read = (page, path) => page.evaluate((path) => shadelua.read(path), path);

export function write(page, path, text) {
  return page.evaluate(([path, text]) => shadelua.write(path, text), [path, text]);
}

export function press(page, name) {
  return page.getByRole("button", { name, exact: true }).click();
}

export function waitText(page, selector, text) {
  return page.locator(selector).filter({ hasText: text }).first().waitFor();
}

export async function replaceCode(page, text) {
  await page.locator(".cm-content").focus();
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText(text);
}

export async function answer(page, text) {
  await page.locator("#answer").fill(text);
  await page.keyboard.press("Enter");
}

export async function downloadFrom(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, button)]);
  return readFileSync(await download.path());
}

// Files and folders of the disk, as if from a file manager.
export async function drop(page, ...files) {
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"]) {
    await session.send("Input.dispatchDragEvent", { type, x: 200, y: 200, data });
  }
}
