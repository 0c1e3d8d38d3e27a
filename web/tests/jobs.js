// A page for tests that only call shadelua.run, where WebGL can be watched and made poorer.
import { pathToFileURL } from "node:url";
import { newPage, PLAYGROUND, runInEachWorker } from "./browser.js";

// Runs in the page, so that no live picture is started.
function dropLiveJobs() {
  const send = Worker.prototype.postMessage;
  Worker.prototype.postMessage = function (message, ...rest) {
    if (message.kind !== "live") send.call(this, message, ...rest);
  };
}

// Runs in a worker.
export function hideExtensions(names) {
  const { getExtension } = WebGL2RenderingContext.prototype;
  WebGL2RenderingContext.prototype.getExtension = function (name) {
    return names.includes(name) ? null : getExtension.call(this, name);
  };
}

// `without` lists extensions that the browser then lacks. `inWorker` runs at each worker's start.
export async function openForJobs(browser, { without = [], inWorker = () => {} } = {}) {
  const page = await newPage(browser);
  const prelude = `(${hideExtensions})(${JSON.stringify(without)}); (${inWorker})();\n`;
  await runInEachWorker(page, prelude);
  await page.addInitScript(dropLiveJobs);
  await page.goto(pathToFileURL(PLAYGROUND).href, { timeout: 0 });
  return page;
}
