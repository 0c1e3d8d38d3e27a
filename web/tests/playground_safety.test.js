// The playground loses no work, and takes someone else's project as data.
import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { copyFileSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { strToU8, unzipSync, zipSync } from "fflate";
import { launch, PLAYGROUND, ROOT } from "./browser.js";
import {
  ADDRESS,
  BLUE,
  downloadFrom,
  drop,
  GREEN,
  hidePicture,
  linkTo,
  newVisitor,
  press,
  read,
  replaceCode,
  SCRIPTS,
  visit,
  waitText,
  write,
} from "./playground.js";
import { desktop, exportPage, folderWith, waitColor } from "./project.js";

const GREEN_LINK = linkTo({ "a.lua": SCRIPTS.green });

let browser;
before(async () => {
  browser = await launch();
});
after(() => browser.close());

async function blindVisitor(t) {
  const context = await newVisitor(t, browser);
  await hidePicture(context);
  return context;
}

async function reload(page) {
  await page.reload();
  await page.locator("#title:not(:empty)").waitFor({ state: "attached" });
}

async function storedTitles(page) {
  await press(page, "Open");
  await page.locator("#gallery[open]").waitFor();
  const titles = await page.locator(".stored b").allTextContents();
  await page.keyboard.press("Escape");
  return titles;
}

async function crash(page) {
  const session = await page.context().newCDPSession(page);
  session.send("Page.crash").catch(() => {});
  await page.waitForEvent("crash");
}

test("an edit that was never saved survives a reload, a crash and another playground", async (t) => {
  const context = await blindVisitor(t);
  const page = await visit(context, GREEN_LINK);
  await replaceCode(page, "-- one");
  await waitText(page, "#kept", "Kept");
  await crash(page);
  const newer = join(folderWith(t, {}), "newer.html");
  copyFileSync(PLAYGROUND, newer);
  const next = await visit(context, `file://${newer}`);
  assert.equal(await read(next, "a.lua"), "-- one");
  await write(next, "a.lua", "-- two");
  await reload(next);
  await waitText(next, ".cm-content", "-- two");
});

test("the stored form and the link of version 1 open, and newer ones are left alone", async (t) => {
  const fixture = JSON.parse(readFileSync(`${ROOT}web/tests/playground_version_1.json`, "utf8"));
  const context = await blindVisitor(t);
  const page = await context.newPage();
  await page.goto(`file://${folderWith(t, { "empty.html": "" })}/empty.html`);
  await page.evaluate(async ({ project, files }) => {
    const request = indexedDB.open("shadelua", 1);
    request.onupgradeneeded = () => {
      const projects = request.result.createObjectStore("projects", { keyPath: "id" });
      projects.put(project);
      projects.put({ ...project, id: "later", title: "later", version: 2, time: 0 });
      const store = request.result.createObjectStore("files");
      for (const [path, text] of Object.entries(files)) {
        store.put(new TextEncoder().encode(text), [project.id, path]);
      }
    };
    await new Promise((resolve) => request.addEventListener("success", resolve));
  }, fixture);
  const stored = await visit(context, ADDRESS);
  const linked = await visit(context, ADDRESS + fixture.link);
  for (const opened of [stored, linked]) {
    assert.equal(await opened.locator("#title").textContent(), fixture.project.title);
    for (const [path, text] of Object.entries(fixture.files))
      assert.equal(await read(opened, path), text);
  }
  await linked.goto(ADDRESS + fixture.link.replace("=1.", "=2."));
  await waitText(linked, "#toast", "needs a newer playground");
  await press(linked, "Open");
  await linked.locator(".stored .card", { hasText: "later" }).click();
  await waitText(linked, "#toast", "stored by a newer playground");
});

test("two tabs and a link never overwrite one another", async (t) => {
  const context = await blindVisitor(t);
  const first = await visit(context, GREEN_LINK);
  await write(first, "a.lua", "-- shared");
  const second = await visit(context, ADDRESS);
  await Promise.all([write(first, "a.lua", "-- first"), write(second, "a.lua", "-- second")]);
  await write(first, "b.lua", "-- more");
  await Promise.all([reload(first), reload(second)]);
  assert.equal(await read(first, "a.lua"), "-- first");
  assert.equal(await read(second, "a.lua"), "-- second");
  await assert.rejects(read(second, "b.lua"));

  await second.goto(GREEN_LINK);
  await waitText(second, ".cm-content", "gfx.clear");
  await write(second, "a.lua", "-- sent");
  assert.deepEqual((await storedTitles(second)).sort(), ["mine", "mine", "mine (copy)"]);
  await reload(first);
  assert.equal(await read(first, "a.lua"), "-- first");
});

test("pages from file:// keep their work apart, and a page that is made again shows its own", async (t) => {
  const context = await blindVisitor(t);
  const folder = folderWith(t, { "in/a.lua": `dofile "../up.lua" ${SCRIPTS.green}`, "up.lua": "" });
  const path = exportPage(folder, "in/a.lua");
  const twin = join(folder, "twin.html");
  copyFileSync(path, twin);
  const original = readFileSync(join(folder, "in/a.lua"), "utf8");
  await write(await visit(context, `file://${path}`), "a.lua", "-- edited");
  const other = await visit(context, `file://${twin}`);
  assert.equal(await read(other, "a.lua"), original);
  await write(other, "a.lua", `print "twin" ${original}`);
  const again = await visit(context, `file://${path}`);
  assert.equal(await read(again, "a.lua"), "-- edited");

  // Its zip also holds what is above the script's folder.
  await other.locator("#show-code").click();
  await press(other, "Share");
  const unpacked = folderWith(t, unzipSync(await downloadFrom(other, "Download a zip")));
  assert.equal(desktop(unpacked, "project/a.lua", "--headless", "--size=8x8").stdout, "twin\n");

  writeFileSync(join(folder, "in/a.lua"), SCRIPTS.blue);
  exportPage(folder, "in/a.lua");
  await reload(again);
  assert.equal(await read(again, "a.lua"), SCRIPTS.blue);
  await waitText(again, "#toast", "Your earlier work is under Open");
});

test("where storage is refused or full, it says so, offers the zip, and asks before leaving", async (t) => {
  const context = await blindVisitor(t);
  const server = createServer((request, response) => {
    const frame = `<iframe src="${GREEN_LINK.replace(ADDRESS, "/a")}" width=800 height=450
      sandbox="allow-scripts allow-downloads"></iframe>`;
    response.setHeader("Content-Type", "text/html");
    response.end(request.url === "/a" ? readFileSync(PLAYGROUND) : frame);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  t.after(() => server.close());
  const origin = `http://127.0.0.1:${server.address().port}`;
  const outer = await context.newPage();
  await outer.goto(origin);
  const frame = outer.frames()[1];
  await waitText(frame, "#warning", "refuses storage");
  await write(frame, "a.lua", "-- only here");
  const [download] = await Promise.all([
    outer.waitForEvent("download"),
    press(frame, "Download the zip"),
  ]);
  assert.deepEqual(
    { ...unzipSync(readFileSync(await download.path())) },
    {
      "a.lua": strToU8("-- only here"),
    },
  );
  await press(frame, "Open");
  await frame.locator(".card", { hasText: "One fragment shader" }).click();
  await waitText(frame, "#question", "is not kept");
  await press(frame, "Cancel");
  assert.equal(await read(frame, "a.lua"), "-- only here");

  const session = await context.newCDPSession(outer);
  await session.send("Storage.overrideQuotaForOrigin", { origin, quotaSize: 200_000 });
  const page = await visit(context, GREEN_LINK.replace(ADDRESS, `${origin}/a`));
  await write(page, "b.lua", "-- small");
  await page.evaluate(() => {
    const noise = Uint8Array.from({ length: 1e6 }, () => 256 * Math.random());
    return shadelua.write("large.bin", noise);
  });
  await write(page, "b.lua", "-- later");
  await waitText(page, "#warning", "storage is full");
  await session.send("Storage.overrideQuotaForOrigin", { origin });
  await write(page, "c.lua", "-- with room again");
  await page.locator("#warning").waitFor({ state: "hidden" });
  await reload(page);
  assert.equal(await read(page, "b.lua"), "-- later");
});

test("starting again can be undone, and deleting a project asks first", async (t) => {
  const page = await visit(await blindVisitor(t), `${ADDRESS}#example/triangle`);
  await write(page, "triangle.lua", "-- mine");
  await press(page, "Open");
  await press(page, "Start again");
  await waitText(page, ".cm-content", "gfx.mesh");
  await press(page, "Undo");
  await waitText(page, ".cm-content", "-- mine");
  await press(page, "Open");
  await page.getByLabel("Delete triangle").last().click();
  await press(page, "Cancel");
  assert.equal(await page.locator(".stored").count(), 2);
  await page.getByLabel("Delete triangle").last().click();
  await page.locator("#agree").click();
  await page.locator(".stored").nth(1).waitFor({ state: "detached" });
  await reload(page);
  assert.equal(await read(page, "triangle.lua"), "-- mine");
});

test("a project that hangs on loading can be opened and mended", async (t) => {
  const context = await newVisitor(t, browser);
  const page = await visit(context, GREEN_LINK);
  const stuck = 'print "stuck" io.stdout:flush(); ("a"):rep(1e4):find(("a-"):rep(9) .. "b")';
  await write(page, "a.lua", stuck);
  await reload(page);
  await waitText(page, "#console", "stuck");
  await replaceCode(page, SCRIPTS.green);
  await waitColor(page, GREEN);

  // If it took the tab with it, it is not started the next time.
  await write(page, "a.lua", stuck);
  await reload(page);
  await waitText(page, "#console", "stuck");
  await crash(page);
  const next = await visit(context, ADDRESS);
  await waitText(next, "#notice", "has not been started");
  await replaceCode(next, SCRIPTS.blue);
  await waitColor(next, BLUE);
});

test("someone else's README, names, messages and printed text stay text", async (t) => {
  const context = await newVisitor(t, browser);
  const requests = [];
  context.on("request", (request) => requests.push(request.url()));
  const markup = "<img src=x onerror=window.taken=1>";
  const files = {
    [`${markup}.lua`]: `print "${markup}" print(pcall(io.popen, "ls")) error "${markup}"`,
    "README.md": `${markup}\n\n<script>window.taken=1</script>\n\n![gone](http://127.0.0.1:9/a.png)
      [one](javascript:window.taken=1) [two](data:text/html,x) [three](//127.0.0.1:9/)`,
  };
  const page = await visit(context, linkTo(files, markup));
  await press(page, "Task");
  for (const pane of ["#task", "#console", "#problems", ".tab", "#title"])
    await waitText(page, pane, markup);
  await waitText(page, "#console", /^.*false/s);
  assert.equal(await page.locator("img[src=x], #task :is(img, a, script)").count(), 0);
  assert.equal(await page.evaluate(() => window.taken), undefined);
  assert.deepEqual(
    requests.filter((url) => !/^(blob|data):/.test(url)),
    [ADDRESS],
  );
});

test("a link, a zip or a file that is too large or damaged is refused, and changes nothing", async (t) => {
  const page = await visit(await blindVisitor(t), GREEN_LINK);
  const refused = async (message) => {
    await waitText(page, "#toast", message);
    await press(page, "Dismiss");
    assert.equal(await read(page, "a.lua"), SCRIPTS.green);
  };
  for (const [link, message] of [
    [`${ADDRESS}#link=1.${"A".repeat(32_001)}`, "above the limit"],
    [linkTo({ "a.lua": " ".repeat(2 << 20) }), "above the limit"],
    [GREEN_LINK.slice(0, -20), "damaged"],
    [linkTo({ "a.lua": "", "/shadelua/lua/x.lua": "" }), "cannot be the name"],
  ]) {
    await page.goto(link);
    await refused(message);
  }
  const stating = (size) => {
    const zip = Buffer.from(zipSync({ "a.lua": randomBytes(200_000) }));
    zip.writeUInt32LE(size, zip.lastIndexOf("PK\x01\x02") + 24);
    return zip;
  };
  const many = Array.from({ length: 2001 }, (_, i) => [`${i}`, new Uint8Array()]);
  const cases = {
    "huge.glb": ["", "limit of 128 MiB"],
    "large.zip": [stating(129 << 20), "limit of 128 MiB"],
    "untrue.zip": [stating(10), "damaged"],
    "cut.zip": [stating(200_000).subarray(0, 500), "damaged"],
    "many.zip": [zipSync(Object.fromEntries(many)), "limit of 2000 files"],
    "outside.zip": [zipSync({ "../a.lua": strToU8("") }), "cannot be the name"],
  };
  const folder = folderWith(t, {});
  for (const [name, [bytes, message]] of Object.entries(cases)) {
    writeFileSync(join(folder, name), bytes);
    if (name === "huge.glb") truncateSync(join(folder, name), 129 << 20);
    await drop(page, join(folder, name));
    await refused(message);
  }
});
