// How a page gets to its first picture: with a worker that starts early, and with few waits.
import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { launch, newPage, runInEachWorker } from "./browser.js";
import { hideExtensions } from "./jobs.js";
import { exportPage, fill, folderWith, HEAD, waitColor } from "./project.js";

let browser;
before(async () => {
  browser = await launch();
});
after(() => browser.close());

// Also gives the lines that the page logs and the workers that it starts, in lists that grow.
async function openScript(t, script, inWorker = () => {}) {
  const path = exportPage(folderWith(t, { "a.lua": script }), "a.lua");
  const page = await newPage(browser);
  t.after(() => page.close());
  const log = [];
  const workers = [];
  page.on("console", (message) => log.push(message.text().trim()));
  page.on("worker", (worker) => workers.push(worker));
  await runInEachWorker(page, `(${inWorker})();`);
  await page.goto(pathToFileURL(path).href);
  await page.evaluate(() => shadelua.ready);
  return { page, log, workers };
}

// Runs in the worker. It keeps the questions that were asked before the first picture was taken.
function listQuestions() {
  const gl = WebGL2RenderingContext.prototype;
  const asked = [];
  for (const name of ["getError", "checkFramebufferStatus", "getShaderParameter"]) {
    const original = gl[name];
    gl[name] = function (...words) {
      asked.push(name);
      return original.apply(this, words);
    };
  }
  const { transferToImageBitmap } = OffscreenCanvas.prototype;
  OffscreenCanvas.prototype.transferToImageBitmap = function () {
    self.questions ??= [...asked];
    return transferToImageBitmap.call(this);
  };
}

// Runs in the worker. WebGL refuses a texture of one width, and cannot draw into one of another.
function refuseSomeWidths() {
  const gl = WebGL2RenderingContext.prototype;
  const { texStorage2D } = gl;
  gl.texStorage2D = function (target, levels, format, width, height) {
    const stored = width === 555 ? this.RGB9_E5 : format;
    texStorage2D.call(this, target, levels, stored, width === 777 ? -1 : width, height);
  };
}

test("a first load runs once, at its own size and time, and asks for errors only at its end", async (t) => {
  const more = `
    if frame.index == 0 then
      print(("%dx%d at %g"):format(frame.width, frame.height, frame.time))
      gfx.pass { fragment = "out vec4 c; void main() { c = vec4(1); }", format = "rg16f" }
    end`;
  const { page, log, workers } = await openScript(t, fill("0, 1, 0", more), listQuestions);
  await waitColor(page, "0,255,0");
  const { width, height } = await page.locator("canvas").boundingBox();
  assert.deepEqual(log, [`${width}x${height} at 0`]);
  assert.equal(workers.length, 1);
  assert.deepEqual(await workers[0].evaluate(() => questions), ["getError"]);
});

test("what WebGL refuses in a first load is an error at its own line, with no picture", async (t) => {
  const mistakes = {
    "gfx.texture { width = 777, height = 1 }": /^a\.lua:2: the OpenGL driver refused this: a num/,
    "gfx.framebuffer { width = 555, height = 1 }": /^a\.lua:2: this driver cannot draw into/,
  };
  for (const [statement, message] of Object.entries(mistakes)) {
    const script = `${HEAD}\n${statement}\n${fill("0, 1, 0")}`;
    const { page } = await openScript(t, script, refuseSomeWidths);
    assert.match(await page.locator("#problems").textContent(), message);
    await waitColor(page, "10,11,14", 0.5, 0.99); // what is behind a message
    await page.evaluate((text) => shadelua.write("a.lua", text), fill("0, 0, 1"));
    await waitColor(page, "0,0,255");
  }
});

test("what WebGL refuses after a save is found at once", async (t) => {
  const { page, workers } = await openScript(t, fill("0, 1, 0"), refuseSomeWidths);
  const script = `${HEAD}\ngfx.texture { width = 777, height = 1 }\n${fill("0, 0, 1")}`;
  await page.evaluate((text) => shadelua.write("a.lua", text), script);
  await page.locator("#problems", { hasText: "a.lua:2: the Open" }).waitFor({ state: "attached" });
  assert.equal(workers.length, 1);
  await waitColor(page, "0,255,0");
});

test("with no float targets, the page says so", async (t) => {
  const hide = `() => (${hideExtensions})(["EXT_color_buffer_float"])`;
  const { page } = await openScript(t, fill("0, 1, 0"), hide);
  assert.match(await page.locator("#notice").textContent(), /cannot draw into float textures/);
});

test("a page that was edited runs the edit, and none of its own script", async (t) => {
  const { page, log } = await openScript(t, `print "as made" ${fill("0, 1, 0")}`);
  await page.evaluate((text) => shadelua.write("a.lua", text), `print "edit" ${fill("0, 0, 1")}`);
  await waitColor(page, "0,0,255");
  log.length = 0;
  await page.reload();
  await page.evaluate(() => shadelua.ready);
  await waitColor(page, "0,0,255");
  assert.deepEqual(log, ["edit"]);
});

test("a page's interface works from the start, and its panes fill when they open", async (t) => {
  const script = fill("0, 1, 0");
  const { page } = await openScript(t, script);
  await page.addInitScript(() =>
    addEventListener("DOMContentLoaded", () => {
      window.readAtOnce = shadelua.read("a.lua");
    }),
  );
  await page.reload();
  assert.equal(await page.evaluate(() => readAtOnce), script);
  await page.evaluate(() => shadelua.ready);
  await waitColor(page, "0,255,0");
  await page.setViewportSize({ width: 1200, height: 700 });
  await page.click("#show-code");
  await page.locator(".cm-content", { hasText: "gfx.clear" }).waitFor();
  await page.click("[data-pane=manual]");
  await page.locator("#manual-text h1").waitFor();
});
