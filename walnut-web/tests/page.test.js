import assert from "node:assert/strict";
import { address, ENDLESS, ended, press, run, script, texts, type, visit } from "./harness.js";

const TEXT = '# 100% of ∀ & + #\n\neval "1+1=2";';

visit("the text survives a reload, and is highlighted", async (page) => {
  await type(page, TEXT);
  await page.reload();
  assert.equal(await script(page), TEXT);
  assert.deepEqual(await texts(page, ".token-command"), ["eval"]);
});

visit("a link holds the script, and opening one loses nothing", async (page) => {
  await type(page, TEXT);
  await press(page, "Share");
  const link = await page.getByLabel("Link").inputValue();
  await press(page, "Close");
  await type(page, "# mine");

  const other = await page.context().newPage();
  await other.goto(link);
  assert.equal(await script(other), TEXT);
  assert.equal(other.url(), address);
  await press(other, "Examples");
  await press(other, "# mine");
  assert.equal(await script(other), "# mine");
});

visit("two tabs lose neither script", async (page) => {
  await type(page, "# first");
  const second = await page.context().newPage();
  await second.goto(address);
  await type(second, "# second");
  await page.goto("about:blank");
  await press(second, "Examples");
  assert.deepEqual(await texts(second, "#shelf-list button"), ["# first"]);
});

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

visit("links and stored texts of the first release still open", async (page) => {
  await page.goto(`${address}#script=eval+%221%2B1%3D2%22%3B`);
  await page.locator(".cm-line", { hasText: 'eval "1+1=2";' }).waitFor();
  await page.evaluate(() => {
    sessionStorage.clear();
    localStorage.setItem("walnut.script", "# current");
    localStorage.setItem("walnut.earlier-scripts", '["# earlier"]');
  });
  await page.reload();
  assert.equal(await script(page), "# current");
  await press(page, "Examples");
  assert.equal((await texts(page, "#shelf-list button")).at(-1), "# earlier");
});

visit("the keyboard runs, stops, and leaves the editor", async (page) => {
  await type(page, ENDLESS);
  await page.keyboard.press("Control+Enter");
  await page.locator("#progress").waitFor();
  await page.keyboard.press("Control+.");
  assert.match(await ended(page), /^Stopped/);
  assert.equal(await script(page), ENDLESS);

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
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    const { y } = await page.getByRole("button", { name: "Stop" }).boundingBox();
    assert.ok(y >= 0 && y < 640, `Stop is at ${y}`);
  },
  { viewport: { width: 360, height: 640 } },
);
