// Serves the built page, and opens it in Chromium as a new visitor for each test.

import assert from "node:assert/strict";
import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:net";
import { after, before, test } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const PATIENCE = 180_000;

/** Its automaton has a state for each of 10^12 remainders. */
export const ENDLESS = 'eval "An n%1000003=0 & n%999983=1 & n%9973=5 => T[n]=RS[n]";';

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

function browserPath() {
  const search = "command -v chromium || command -v chromium-browser || command -v google-chrome";
  return process.env.CHROMIUM ?? execSync(search).toString().trim();
}

before(async () => {
  const port = await freePort();
  server = spawn(fileURLToPath(new URL("../serve", import.meta.url)), [port]);
  await once(server.stdout, "data");
  address = `http://127.0.0.1:${port}/`;
  browser = await chromium.launch({ executablePath: browserPath() });
});

after(async () => {
  await browser?.close();
  server?.kill();
});

/** A test that also fails if the page throws, or asks another site for anything. */
export function visit(name, body, options = {}) {
  test(name, async () => {
    const context = await browser.newContext(options);
    context.setDefaultTimeout(PATIENCE);
    const faults = [];
    context.on("weberror", (error) => faults.push(error.error().message));
    context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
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

export function press(page, name) {
  return page.getByRole("button", { name, exact: true }).click();
}

/** Waits for the run to end, and returns its status. */
export function ended(page) {
  return page
    .locator("#status")
    .filter({ hasText: /^(Ran|Stopped)/ })
    .textContent();
}

export async function type(page, script) {
  await page.getByRole("textbox", { name: "Script" }).focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(script);
}

export async function run(page, script) {
  await type(page, script);
  await press(page, "Run");
  return ended(page);
}

export function texts(page, selector) {
  return page.locator(selector).allTextContents();
}

export async function script(page) {
  return (await texts(page, ".cm-line")).join("\n");
}

export async function downloaded(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), button.click()]);
  return readFile(await download.path());
}
