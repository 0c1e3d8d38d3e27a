// Opens pages in a real browser, for the tests and for command.js.
import { execFileSync } from "node:child_process";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const PLAYGROUND = `${ROOT}build/web/index.html`;

// Chromium draws with SwiftShader unless it is told to use the system's driver.
const DRIVER_FLAGS = {
  mesa: ["--use-angle=gl-egl", "--ignore-gpu-blocklist", "--enable-gpu"],
  swiftshader: ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"],
  none: ["--disable-gpu", "--disable-software-rasterizer"],
};

export function launch(driver = process.env.SHADELUA_WEB_DRIVER ?? "mesa") {
  const found = execFileSync("sh", ["-c", "command -v chromium || command -v chromium-browser"]);
  return chromium.launch({ executablePath: String(found).trim(), args: DRIVER_FLAGS[driver] });
}

// Call this before the page is opened. The code comes before the worker's own.
export function runInEachWorker(page, code) {
  return page.addInitScript((code) => {
    window.Blob = class extends Blob {
      constructor(parts, options) {
        super(options?.type === "text/javascript" ? [code, ...parts] : parts, options);
      }
    };
  }, code);
}

// `options` are those of Playwright's newPage.
export async function newPage(browser, options = {}) {
  const page = await browser.newPage({ viewport: { width: 320, height: 200 }, ...options });
  page.setDefaultTimeout(1000 * (process.env.SHADELUA_PATIENCE ?? 180));
  return page;
}

export async function open(browser, path, options) {
  const page = await newPage(browser, options);
  await page.goto(pathToFileURL(path).href);
  return page;
}

// shadelua.run, with Buffers for files in both directions.
export async function run(page, args, files = {}) {
  const sent = Object.entries(files).map(([name, bytes]) => [
    name,
    Buffer.from(bytes).toString("base64"),
  ]);
  const result = await page.evaluate(
    async ([args, sent]) => {
      const files = sent.map(([name, text]) => [name, Uint8Array.fromBase64(text)]);
      const result = await shadelua.run(args, Object.fromEntries(files));
      const written = Object.entries(result.files).map(([name, bytes]) => [name, bytes.toBase64()]);
      return { ...result, files: written };
    },
    [args, sent],
  );
  const written = result.files.map(([name, text]) => [name, Buffer.from(text, "base64")]);
  return { ...result, files: Object.fromEntries(written) };
}
