// Serves the built page, and opens it as a new visitor for each test. The browser is Chromium, or
// Firefox if BROWSER says so.

import assert from "node:assert/strict";
import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, readdir, readFile, rm } from "node:fs/promises";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { chromium, firefox } from "playwright-core";

const PATIENCE = Number(process.env.PATIENCE ?? 180_000);
const MOST_ACTIVATIONS = 10;
const IS_FIREFOX = process.env.BROWSER === "firefox";

/** Files of a word that is 5 or 7, and of a predicate, by the parity of n. */
export const PARITY = "msd_2\n0 5\n0 -> 0\n1 -> 1\n1 7\n0 -> 0\n1 -> 1\n";
export const ODD = "msd_2\n0 0\n0 -> 0\n1 -> 1\n1 1\n0 -> 0\n1 -> 1\n";
/** The file of a word with one letter. */
export const constant = (letter) => `msd_2\n0 ${letter}\n0 -> 0\n1 -> 0\n`;

/** Its automaton has a state for each of 10^12 remainders. */
export const ENDLESS = 'eval "An n%1000003=0 => Em m>n & m%999983=1 & m%9973=5 & T[m]=RS[n]";';

let downloadsPath;
let server;
let browser;
export let address;

async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

function launch() {
  const pathOf = (...names) =>
    execSync(names.map((name) => `command -v ${name}`).join(" || "), { encoding: "utf8" }).trim();
  if (IS_FIREFOX) {
    // Playwright 1.65 and later send a command that Debian's Firefox 153 does not know.
    const executablePath = process.env.FIREFOX ?? pathOf("firefox-esr", "firefox");
    const firefoxUserPrefs = {
      // The panel of downloads would take the focus, and with it the next key.
      "browser.download.alwaysOpenPanel": false,
      "browser.download.panel.shown": true,
      "browser.download.enable_spam_prevention": false,
    };
    const channel = "moz-firefox";
    return firefox.launch({ channel, executablePath, downloadsPath, firefoxUserPrefs });
  }
  const executablePath =
    process.env.CHROMIUM ?? pathOf("chromium", "chromium-browser", "google-chrome");
  return chromium.launch({ executablePath });
}

before(async () => {
  const port = await freePort();
  server = spawn(fileURLToPath(new URL("../serve", import.meta.url)), [port]);
  await once(server.stdout, "data");
  address = `http://127.0.0.1:${port}/`;
  downloadsPath = await mkdtemp(join(tmpdir(), "walnut-downloads-"));
  browser = await launch();
});

after(async () => {
  await browser?.close();
  server?.kill();
  await rm(downloadsPath, { recursive: true });
});

/** A test that also fails if the page throws, or asks another site for anything. */
export function visit(name, body, { mayLogErrors = false, ...options } = {}) {
  test(name, async () => {
    const context = await browser.newContext(options);
    context.setDefaultTimeout(PATIENCE);
    const faults = [];
    context.on("weberror", (error) => faults.push(error.error().message));
    context.on("console", (message) => {
      if (message.type() === "error" && !mayLogErrors) {
        faults.push(message.text());
      }
    });
    context.on("request", (request) => {
      if (![address, "data:", "blob:"].some((start) => request.url().startsWith(start))) {
        faults.push(request.url());
      }
    });
    try {
      const page = await context.newPage();
      await page.goto(address);
      await ended(page);
      await body(page);
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}

export function button(page, name) {
  return page.getByRole("button", { name, exact: true });
}

/** A click in a card could miss, since a picture that arrives moves everything below it. */
async function activate(control) {
  const isInCard = await control.evaluate((element) => element.closest(".card") !== null);
  await (isInCard ? control.press("Enter") : control.click());
}

export function press(page, name) {
  return activate(button(page, name));
}

/** Another tab of the same visitor. */
export async function newTab(page, link = address) {
  const tab = await page.context().newPage();
  await tab.goto(link);
  await idle(tab);
  return tab;
}

/** Waits until the browser has stored the changes to the files, or refused them. */
export function stored(page) {
  return page.locator('#files:not([aria-busy="true"])').waitFor({ state: "attached" });
}

export async function reload(page) {
  await stored(page);
  await page.reload();
  await idle(page);
}

function idle(page) {
  return page.locator("#status", { hasText: /^(Ran|Ready)/ }).waitFor();
}

/** Waits for a notice with this text, and returns all of it. */
export function notice(page, hasText) {
  return page.locator(".notice p", { hasText }).textContent();
}

/** Opens files with these names and contents, and returns what the page says to that. */
export async function open(page, contents) {
  const files = Object.entries(contents).map(([name, content]) => ({
    name,
    mimeType: "text/plain",
    buffer: Buffer.from(content),
  }));
  await page.locator(".notice").evaluateAll((notices) => notices.map((own) => own.remove()));
  await page.locator("#chosen-files").setInputFiles(files);
  const said = await notice(page, /^(Opened|Cannot)/);
  await stored(page);
  return said;
}

/** The badges of the cards, after a run of this script. */
export async function badges(page, script) {
  await run(page, script);
  return texts(page, ".card .badge");
}

/** Does `work` in a folder that is then removed. */
export async function inFolder(work) {
  const folder = await mkdtemp(join(tmpdir(), "walnut-"));
  try {
    return await work(folder);
  } finally {
    await rm(folder, { recursive: true });
  }
}

/** Waits for the run to end, and returns its status. */
export function ended(page) {
  return page
    .locator("#status")
    .filter({ hasText: /^(Ran|Stopped)/ })
    .textContent();
}

export async function type(page, script) {
  await page.bringToFront();
  await page.getByRole("textbox", { name: "Script" }).focus();
  await page.keyboard.press("ControlOrMeta+a");
  // As a paste, since Playwright only imitates typed text in Firefox.
  await page.locator(".cm-content").evaluate((editor, text) => {
    const event = new Event("paste", { bubbles: true, cancelable: true });
    editor.dispatchEvent(Object.assign(event, { clipboardData: { getData: () => text } }));
  }, script);
}

export async function run(page, script) {
  await type(page, script);
  await press(page, "Run");
  return ended(page);
}

/** Repeats a `check` until it passes, for what no event announces. */
export async function eventually(check) {
  for (const deadline = Date.now() + PATIENCE; Date.now() < deadline; await setTimeout(100)) {
    try {
      return await check();
    } catch {
      // The last try reports the failure.
    }
  }
  return check();
}

export function texts(page, selector) {
  return page.locator(selector).allTextContents();
}

export async function script(page) {
  return (await texts(page, ".cm-line")).join("\n");
}

/** Playwright hears of no download in Firefox, but the file arrives. */
async function arrivedFile() {
  for (const deadline = Date.now() + PATIENCE; Date.now() < deadline; await setTimeout(100)) {
    const names = await readdir(downloadsPath);
    if (names.some((name) => name.endsWith(".part"))) {
      continue;
    }
    for (const name of names) {
      // Firefox first reserves a name with an empty file, which it may replace at any moment.
      const bytes = await readFile(join(downloadsPath, name)).catch(() => []);
      if (bytes.length > 0) {
        return bytes;
      }
    }
  }
  assert.fail(`nothing was downloaded; the folder has [${await readdir(downloadsPath)}]`);
}

/** Just after a download, Firefox may keep a key or a click from the page. */
async function activateUntilHeard(control) {
  const clicks = await control.evaluateHandle((element) => {
    const heard = [];
    element.addEventListener("click", () => heard.push(true));
    return heard;
  });
  for (let attempt = 0; attempt < MOST_ACTIVATIONS; attempt += 1) {
    await activate(control);
    if (await clicks.evaluate((heard) => heard.length > 0)) {
      return;
    }
    await setTimeout(500);
  }
  assert.fail("the browser gave the button no click");
}

export async function downloaded(page, button) {
  if (IS_FIREFOX) {
    for (const name of await readdir(downloadsPath)) {
      await rm(join(downloadsPath, name), { force: true });
    }
    await activateUntilHeard(button);
    return arrivedFile();
  }
  const [download] = await Promise.all([page.waitForEvent("download"), activate(button)]);
  return readFile(await download.path());
}
