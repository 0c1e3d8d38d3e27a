// `./dev web browsers [NAME...]`: runs the examples in the browsers that Playwright cannot drive,
// and compares their pictures with the desktop's. They are left in build/web/browsers/.
//
// A server on this machine gives each browser the playground and the demo's page, framed by a page
// that asks for work.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { PLAYGROUND, ROOT } from "./browser.js";
import { desktop } from "./project.js";

// The pictures are small, so llvmpipe would spend longer optimising shaders than it saves.
process.env.GALLIVM_PERF = "nopt";

const OPTIONS = ["--size=192x108", "--frames=2"];
const MOST_MEAN_CIEDE2000 = 0.1;
const PATIENCE = 1000 * (process.env.SHADELUA_PATIENCE ?? 300);
const FOLDER = `${ROOT}build/web/browsers`;

// Each gives the command that opens an address. `home` is an empty folder.
const BROWSERS = {
  firefox(url, home) {
    const preferences = {
      "webgl.force-enabled": true, // on a software driver too
      // What Firefox would ask of the network by itself ends at our server.
      "network.proxy.type": 1,
      "network.proxy.http": url.hostname,
      "network.proxy.http_port": Number(url.port),
      "network.proxy.ssl": url.hostname,
      "network.proxy.ssl_port": Number(url.port),
      "network.proxy.failover_direct": false,
      "network.proxy.allow_bypass": false,
      "datareporting.policy.dataSubmissionEnabled": false,
      "termsofuse.bypassNotification": true,
    };
    const lines = Object.entries(preferences).map(
      ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`,
    );
    writeFileSync(`${home}/user.js`, lines.join(""));
    return ["firefox-esr", "--no-remote", "--profile", home, url.href];
  },
  webkit(url) {
    const program = 'exec /usr/lib/*/webkit2gtk-4.1/MiniBrowser "$@"';
    return ["sh", "-c", program, "sh", "--features=+AllowWebGLInWorkers", url.href];
  },
};

// Runs in the page. Each request carries the last answer, and gets the next words to run.
async function workInPage() {
  const exchange = async (answer) =>
    (await fetch("/next", { method: "POST", body: JSON.stringify(answer) })).json();
  async function lookAt(frame) {
    while (!frame.shadelua) await new Promise((resolve) => setTimeout(resolve, 100));
    await frame.shadelua.ready;
    const picture = frame.document.querySelector("canvas");
    await new Promise((resolve) => setTimeout(resolve, 1000));
    const copy = Object.assign(document.createElement("canvas"), { width: 192, height: 108 });
    copy.getContext("2d").drawImage(picture, 0, 0, 192, 108);
    picture.style.setProperty("display", "none", "important"); // so that it rests
    const pixels = copy.getContext("2d").getImageData(0, 0, 192, 108).data;
    const problem = frame.document.getElementById("problems").textContent;
    return { problem, colours: new Set(new Uint32Array(pixels.buffer)).size };
  }
  const pictures = { playground: await lookAt(frames[0]) };
  frames[1].location = "demo.html"; // only now, since WebKitGTK lets one worker draw at a time
  pictures.demo = await lookAt(frames[1]);
  const { shadelua } = frames[0];
  let answer = { agent: navigator.userAgent, pictures };
  for (;;) {
    const { words, files } = await exchange(answer);
    const given = Object.entries(files).map(([name, bytes]) => [name, Uint8Array.from(bytes)]);
    const result = await shadelua.run(words, Object.fromEntries(given));
    answer = { ...result, files: null, picture: [...(result.files["out.png"] ?? [])] };
  }
}

// Gives the browser's first answer, `run(words, files)` and `close()`.
async function start(name) {
  const pages = {
    "/": `<iframe src="index.html#new/shader" width="400" height="300"></iframe>
      <iframe width="400" height="300"></iframe>
      <script>(${workInPage})()</script>`,
    "/demo.html": readFileSync(`${FOLDER}/demo.html`),
    "/index.html": readFileSync(PLAYGROUND),
  };
  let waiting;
  const server = createServer(async (request, response) => {
    if (request.url === "/next") {
      waiting = response;
      server.emit("answer", await json(request));
    } else {
      response.writeHead(request.url in pages ? 200 : 404, { "content-type": "text/html" });
      response.end(pages[request.url]);
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const answer = async () =>
    (await once(server, "answer", { signal: AbortSignal.timeout(PATIENCE) }))[0];

  const home = `${FOLDER}/${name}-home`;
  rmSync(home, { recursive: true, force: true });
  mkdirSync(home, { recursive: true });
  const url = new URL(`http://127.0.0.1:${server.address().port}/`);
  const browser = spawn("xvfb-run", ["--auto-servernum", ...BROWSERS[name](url, home)], {
    env: { ...process.env, HOME: home },
    stdio: "ignore",
    detached: true, // in a group of its own, which can be ended as one
  });
  const end = () => process.kill(-browser.pid);
  process.once("exit", end);
  return {
    first: await answer(),
    run(words, files) {
      waiting.end(JSON.stringify({ words, files }));
      return answer();
    },
    close() {
      process.off("exit", end);
      end();
      server.close().closeAllConnections();
    },
  };
}

// Gives what to say, and whether it is good.
async function tryScript(browser, name, script, files = {}) {
  const result = await browser.run([script, ...OPTIONS, "-o", "out.png"], files);
  if (result.status !== 0 || result.stderr) return [result.stderr.trim(), false];
  const stem = `${FOLDER}/${script.replace(/.*\//, "")}`;
  writeFileSync(`${stem}.${name}.png`, Buffer.from(result.picture));
  Object.assign(process.env, { MESA_GL_VERSION_OVERRIDE: "3.3" });
  desktop(ROOT, script, ...OPTIONS, "-o", `${stem}.png`);
  delete process.env.MESA_GL_VERSION_OVERRIDE; // the next browser must not see it
  const limit = `--max-mean=${MOST_MEAN_CIEDE2000}`;
  const compared = desktop(ROOT, "compare", `${stem}.png`, `${stem}.${name}.png`, limit);
  return [(compared.stdout + compared.stderr).split("\n")[0], compared.status === 0];
}

function report(what, words, isGood) {
  console.log(`${isGood ? "ok    " : "FAILED"} ${what}: ${words}`);
  if (!isGood) process.exitCode = 1;
}

// A name is a browser's, or a part of a script's.
const asked = process.argv.slice(2);
const browsers = asked.filter((name) => name in BROWSERS);
const parts = asked.filter((name) => !(name in BROWSERS));
const scripts = readdirSync(`${ROOT}examples`)
  .filter((name) => /\.(lua|frag)$/.test(name))
  .map((name) => `examples/${name}`)
  .filter((script) => parts.length === 0 || parts.some((part) => script.includes(part)));
scripts.unshift("tests/model/arm.fbx"); // for a decoder

mkdirSync(FOLDER, { recursive: true });
desktop(ROOT, "examples/demo.lua", "--size=8x8", "-o", `${FOLDER}/demo.html`);

for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));
for (const name of browsers.length > 0 ? browsers : Object.keys(BROWSERS)) {
  const browser = await start(name);
  console.log(browser.first.agent);
  for (const [page, { problem, colours }] of Object.entries(browser.first.pictures)) {
    report(
      `${name}, the live picture of the ${page}`,
      problem || `${colours} colours`,
      !problem && colours > 50,
    );
  }
  for (const script of scripts) {
    const files = script.startsWith("tests/") ? { [script]: [...readFileSync(ROOT + script)] } : {};
    report(`${name}, ${script}`, ...(await tryScript(browser, name, script, files)));
  }
  browser.close();
}
