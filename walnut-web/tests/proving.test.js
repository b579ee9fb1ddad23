import assert from "node:assert/strict";
import {
  downloaded,
  ENDLESS,
  ended,
  open,
  press,
  run,
  script,
  texts,
  type,
  visit,
} from "./harness.js";

visit("the first example runs by itself, with verdicts, values and a picture", async (page) => {
  assert.deepEqual(await texts(page, "#editor .badge"), ["TRUE", "FALSE", "2 states", "TRUE"]);
  const [values, counterexample] = await texts(page, ".output");
  assert.match(values, /^0, 1, 1, 0, 1, 0, 0, 1/);
  assert.equal(counterexample, "counterexample: n = 7\n");
  const image = page.getByRole("img", { name: /doubled/ });
  assert.ok(await image.evaluate((own) => own.decode().then(() => own.naturalWidth > 100)));
});

visit("every example runs without an error or a warning", async (page) => {
  await press(page, "Examples");
  const titles = await texts(page, "#example-list button");
  await press(page, "Close");
  assert.ok(titles.length >= 8);
  for (const title of titles) {
    await press(page, "Examples");
    await press(page, title);
    assert.match(await ended(page), /^Ran \d+ commands in [^,]*$/, title);
    assert.deepEqual(await texts(page, ".diagnostic"), [], title);
  }
  assert.equal((await texts(page, ".output")).at(-1), "witness: n = 3914\n");
});

visit("a bound is exact, and its plot is drawn", async (page) => {
  await press(page, "Examples");
  await press(page, "A critical exponent, exactly");
  await ended(page);
  assert.match((await texts(page, ".output")).join(""), /sup: +\(5 \+ sqrt\(5\)\)\/2 = 3.618/);
  const image = page.getByRole("img", { name: /drawing of plot/ });
  assert.ok(await image.evaluate((own) => own.decode().then(() => own.naturalWidth > 100)));
});

visit("integers beyond 32 and 64 bits stay exact", async (page) => {
  const numbers = [2n ** 32n + 1n, 2n ** 53n + 1n, 10n ** 30n];
  const commands = numbers.map((n) => `eval "?msd_fib En n+1=${n}"; eval "n<${n}";`);
  await run(page, commands.join("\n"));
  const output = (await texts(page, ".output")).join("");
  for (const n of numbers) {
    assert.ok(output.includes(`n = ${n - 1n}\n`) && output.includes(`${n} values`), output);
  }
});

visit("an error is marked at its place, and the script goes on", async (page) => {
  const status = await run(page, 'eval "1=1"; # 𝔸\neval "∀n\n  T[n]=NOWHERE[n]";\neval "1=2";');
  assert.match(status, /with 1 error/);
  assert.equal((await texts(page, ".cm-lintRange-error")).join(""), "NOWHERE");
  assert.deepEqual(await texts(page, "#editor .badge"), ["TRUE", "error", "FALSE"]);
  assert.match((await texts(page, ".diagnostic"))[0], /\^{7}/);
});

visit("a badge stands just after its own command", async (page) => {
  await run(page, 'eval "∀n n=n" ; eval "1=\n1":: exit; eval "1=2";');
  const shown = await script(page);
  assert.equal(shown, 'eval "∀n n=n" ;TRUE eval "1=\n1"::TRUE exit; eval "1=2";');
});

visit("closing a large picture lets the next one be drawn", async (page) => {
  await run(page, 'def large "?msd_13 n%113=0"; def small "n%17=0"; export $large svg;');
  const pictures = page.getByText("Picture", { exact: true });
  for (const index of [0, 1, 0]) {
    await pictures.nth(index).press("Enter");
  }
  await page.getByRole("img", { name: /small/ }).waitFor();
  const svg = await downloaded(page, page.getByRole("button", { name: "large.svg" }));
  assert.equal(String(svg).match(/<circle/g).length, 113 + 1);
});

visit("an edit takes the verdicts out of the editor", async (page) => {
  await run(page, 'eval "1=1";');
  await page.getByRole("textbox", { name: "Script" }).press("Backspace");
  assert.deepEqual(await texts(page, "#editor .badge"), []);
  assert.ok(await page.locator("#stale").isVisible());
});

visit("Stop ends a long command, keeps the results, and lets the next run work", async (page) => {
  await type(page, `def three "n%3=0";\n${ENDLESS}`);
  await press(page, "Run");
  await page
    .locator("#progress")
    .filter({ hasText: /^line 2: eval "An n%1000003.*states/ })
    .waitFor();
  assert.doesNotMatch(await page.locator("#progress").textContent(), /_t\d/);
  assert.deepEqual(await texts(page, "#editor .badge"), ["3 states", "running"]);
  await press(page, "Stop");
  assert.match(await ended(page), /^Stopped after 1 command/);
  assert.deepEqual(await texts(page, ".card .badge"), ["3 states", "stopped"]);
  assert.match((await texts(page, ".card"))[1], /^eval "An n%1000003.*line 2.*did not finish/);
  assert.equal((await texts(page, ".unfinished")).join(""), ENDLESS);
  assert.ok(await page.locator("#progress").isHidden());
  await run(page, 'eval "2=2";');
  assert.deepEqual(await texts(page, ".card .badge"), ["TRUE"]);
});

visit(
  "a command that is stopped in a loaded script is named, and its `load` marked",
  async (page) => {
    await open(page, { "long.txt": `list;\n${ENDLESS}` });
    await type(page, "load long;");
    await press(page, "Run");
    await page.locator("#progress", { hasText: "long.txt, line 2: eval" }).waitFor();
    await press(page, "Stop");
    await ended(page);
    assert.equal((await texts(page, ".unfinished")).join(""), "load long;");
  },
);

visit("an error follows its text until that is edited", async (page) => {
  await run(page, 'eval "1=1";\neval "X[0]=0";\neval "Y[0]=0";');
  assert.doesNotMatch((await texts(page, ".card")).join(), /<script>/);
  await page.getByRole("textbox", { name: "Script" }).press("ControlOrMeta+Home");
  await page.keyboard.press("Enter");
  assert.deepEqual(await texts(page, ".cm-lintRange-error"), ["X", "Y"]);
  assert.deepEqual(await texts(page, ".card .line"), ["line 2", "line 3", "line 4"]);
  await press(page, "line 3");
  for (const key of [...Array(7).fill("ArrowRight"), "s"]) {
    await page.keyboard.press(key);
  }
  assert.deepEqual(await texts(page, ".cm-lintRange-error"), ["Y"]);
  await page.keyboard.press("ControlOrMeta+Shift+k");
  assert.deepEqual(await texts(page, ".card .line"), ["line 2", "a deleted line", "line 3"]);
});

visit("a picture opens whole in the window, and the keyboard zooms and moves it", async (page) => {
  await run(page, 'def same(i, j, n) "Ak k<n => T[i+k] = T[j+k]"; def large "n%121=0";');
  assert.match((await texts(page, ".picture"))[1], /no picture: it has 121 states.*120/);
  await page.getByText("Picture", { exact: true }).click();
  await page
    .locator(".frame img")
    .first()
    .evaluate((image) => image.decode());
  await press(page, "Enlarge");
  const box = () => page.locator("#enlarged").boundingBox();
  const middle = ({ x, width }) => x + width / 2;
  const [whole, window] = [await box(), page.viewportSize()];
  assert.ok(whole.x >= 0 && whole.x + whole.width <= window.width);
  assert.ok(whole.y >= 0 && whole.y + whole.height <= window.height);
  assert.ok(whole.width > 0.9 * window.width || whole.height > 0.8 * window.height);
  for (const key of ["+", "+"]) {
    await page.keyboard.press(key);
  }
  const zoomed = await box();
  assert.ok(zoomed.width > 2 * whole.width && Math.abs(middle(zoomed) - middle(whole)) < 30);
  await page.keyboard.press("ArrowRight");
  await page.waitForFunction(
    (x) => document.querySelector("#enlarged").getBoundingClientRect().x < x,
    zoomed.x,
  );
  await page.keyboard.press("0");
  assert.equal(Math.round((await box()).width), Math.round(whole.width));
  await page.keyboard.press("Escape");
  await page.locator("#viewer").waitFor({ state: "hidden" });
});

visit("running out of memory gives a message", async (page) => {
  await page.getByLabel("Memory").selectOption("256 MB");
  await run(page, 'reg wide {0,1} ".*1.{40}";\neval "1=1";');
  const [failure, notice] = await texts(page, ".card");
  assert.match(failure, /the memory budget of 256 MB ran out/);
  assert.match(notice, /The rest of the script has not run/);
});

visit("the deepest nesting gives a verdict or a message", async (page) => {
  await run(page, `eval "${"~(".repeat(990)}1=1${")".repeat(990)}";`);
  assert.match((await texts(page, ".card"))[0], /TRUE|nested too deeply/);
});

visit("markup in a script or in a file's name stays text", async (page) => {
  const markup = "<img src=x onerror=alert(1)>";
  await open(page, { [`${markup}.txt`]: "1 2 3" });
  await run(page, `def a "n=1\n# ${markup}\n";\nload "${markup}";\neval "${markup}";`);
  assert.ok((await texts(page, "#files code"))[0].startsWith(markup));
  assert.ok((await texts(page, ".command"))[0].includes(markup));
  assert.equal(await page.locator("img[src=x]").count(), 0);
});
