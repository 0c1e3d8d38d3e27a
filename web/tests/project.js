// Makes pages with the desktop program, and looks at their pictures.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { ROOT } from "./browser.js";

export const HEAD = 'local sl = require "shadelua"; local gfx = sl.gfx; ';

// A script that fills the picture with a colour, after `more` in each frame.
export function fill(color, more = "") {
  return `${HEAD}return function(frame) ${more} gfx.clear { color = { ${color} } } end`;
}

// A new folder with these files, which lasts as long as the test.
export function folderWith(test, files) {
  const folder = mkdtempSync(join(tmpdir(), "shadelua-"));
  test.after(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

export function desktop(folder, ...words) {
  return spawnSync(`${ROOT}build/shadelua`, words, { cwd: folder, encoding: "utf8" });
}

// Gives the path of the page.
export function exportPage(folder, ...words) {
  const result = desktop(folder, "-o", "page.html", "--size=8x8", ...words);
  if (result.status !== 0) throw new Error(result.stderr);
  return join(folder, "page.html");
}

// Waits until the picture has this "r,g,b", at a fraction of its width and height from the top left.
export function waitColor(page, color, u = 0.5, v = 0.97) {
  return page.waitForFunction(
    ([color, u, v]) => {
      const picture = document.querySelector("canvas");
      if (!picture) return false;
      const copy = new OffscreenCanvas(100, 100).getContext("2d");
      copy.imageSmoothingEnabled = false;
      copy.drawImage(picture, 0, 0, 100, 100);
      return (
        copy
          .getImageData(100 * u, 100 * v, 1, 1)
          .data.slice(0, 3)
          .join() === color
      );
    },
    [color, u, v],
  );
}

// Gives a function that waits for a text among what the page logs, after all that it waited for.
export function listen(page) {
  let log = "";
  let wake = () => {};
  page.on("console", (message) => {
    log += `${message.text()}\n`;
    wake();
  });
  return async (text) => {
    const patience = AbortSignal.timeout(1000 * (process.env.SHADELUA_PATIENCE ?? 180));
    patience.onabort = () => wake();
    while (!log.includes(text)) {
      if (patience.aborted) throw new Error(`"${text}" is not in: ${log}`);
      await new Promise((resolve) => {
        wake = resolve;
      });
    }
    log = log.slice(log.indexOf(text) + text.length);
  };
}
