import assert from "node:assert/strict";
import {
  address,
  badges,
  button,
  downloaded,
  ENDLESS,
  ended,
  open,
  PARITY,
  press,
  run,
  script,
  texts,
  type,
  visit,
} from "./harness.js";

visit("every link from the help into the manual leads somewhere", async (page) => {
  const linksOf = () => page.locator("a").evaluateAll((links) => links.map((link) => link.href));
  const links = new Set(await linksOf());
  for (const link of links) {
    if (link.startsWith(`${address}manual/`)) {
      await page.goto(link);
      assert.ok((await page.locator(link.includes("#") ? ":target" : "h1").count()) > 0, link);
      (await linksOf()).forEach(links.add, links);
    }
  }
  assert.ok(links.size > 30);
});

visit("every block of commands in the manual opens, and gives what it shows", async (page) => {
  const blocks = [];
  for (const name of ["tutorial", "from-terms", "commands"]) {
    await page.goto(`${address}manual/docs/${name}.html`);
    const own = page.locator("pre", { hasText: "[Walnut]$" });
    const pair = (block) => [block.textContent, block.nextElementSibling.querySelector("a").href];
    for (const block of await own.all()) {
      blocks.push(await block.evaluate(pair));
    }
  }
  assert.ok(blocks.length >= 11);
  const verdictsIn = (text) => text.match(/^(TRUE|FALSE)$/gm);
  for (const [block, link] of blocks) {
    await page.goto("about:blank");
    await page.goto(link);
    await press(page, "Run");
    await ended(page);
    assert.deepEqual(await texts(page, ".diagnostic"), [], block);
    assert.deepEqual(verdictsIn((await texts(page, ".card .badge")).join("\n")), verdictsIn(block));
  }
});

visit("a block that is pasted with its prompts runs", async (page) => {
  await type(
    page,
    '[Walnut]$ values T 4;\n0, 1, 1, 0\n[Walnut]$ eval "An\n n>1";\nFALSE\ncounterexample: n = 0\n',
  );
  await press(page, "Run");
  assert.match(await ended(page), /^Ran 2 commands in [^,]*$/);
});

visit(
  "a prover that has failed to load is said to, and is tried again",
  async (page) => {
    await page.route("**/walnut.wasm", (route) => route.fulfill({ status: 503 }));
    await page.reload();
    const failure = page.locator("#status", { hasText: "could not be loaded" });
    await failure.waitFor();
    await press(page, "Examples");
    await press(page, "A word of your own");
    await failure.waitFor();
    await page.unroute("**/walnut.wasm");
    assert.deepEqual(await badges(page, 'eval "1=1";'), ["TRUE"]);
  },
  { mayLogErrors: true },
);

visit("once loaded, the page needs no network", async (page) => {
  const requests = [];
  page.context().on("request", (own) => own.url().startsWith(address) && requests.push(own.url()));
  await page.context().setOffline(true);
  assert.deepEqual(await badges(page, 'def a "n%3=0";'), ["3 states"]);
  await page.getByRole("img", { name: /of a$/ }).waitFor();
  assert.match(String(await downloaded(page, button(page, "C program"))), /int main/);
  assert.deepEqual(requests, []);
});

visit("the keyboard runs, stops, and leaves the editor", async (page) => {
  await type(page, ENDLESS);
  await page.keyboard.press("Control+Enter");
  await page.locator("#progress").waitFor();
  await page.keyboard.press("Control+.");
  assert.match(await ended(page), /^Stopped/);
  assert.equal(await script(page), `${ENDLESS}stopped`);

  for (const key of ["Shift+Tab", "Shift+Tab", "Shift+Tab", "Enter", "Tab", "Enter"]) {
    await page.keyboard.press(key);
  }
  await page.locator(".output", { hasText: "witness: n = 43" }).waitFor();
});

visit(
  "a narrow screen needs no scrolling sideways, and keeps Stop in reach",
  async (page) => {
    await run(page, `def a "${"n=n & ".repeat(30)}n%5=0";\n`.repeat(4).concat('eval "T[=";'));
    await page.locator(".card").last().scrollIntoViewIfNeeded();
    assert.ok((await page.evaluate(() => document.documentElement.scrollWidth)) <= 360);
    const { y } = await page.getByRole("button", { name: "Stop" }).boundingBox();
    assert.ok(y >= 0 && y < 640, `Stop is at ${y}`);
  },
  { viewport: { width: 360, height: 640 } },
);

visit(
  "a phone shows files, results and the line asked for without scrolling",
  async (page) => {
    const boxOf = (selector) => page.locator(selector).first().boundingBox();
    const checkInView = async (selector) => {
      const [toolbar, { y, height }] = [await boxOf("#script .toolbar"), await boxOf(selector)];
      assert.ok(y >= toolbar.y + toolbar.height && y + height <= 568, `${selector} is at ${y}`);
    };
    assert.ok((await boxOf("header")).height < 60);
    await checkInView(".card .head");
    await run(page, `\n\neval "1=1";${"\n".repeat(60)}${'eval "2=2";\n'.repeat(20)}`);
    await checkInView(".card");
    await press(page, "line 3");
    await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));
    await checkInView('.cm-line:has-text("1=1")');
    await press(page, "Run");
    await open(page, { "W.txt": PARITY });
    await checkInView("#files li");
    assert.ok((await page.evaluate(() => document.documentElement.scrollWidth)) <= 320);
  },
  { viewport: { width: 320, height: 568 } },
);
