import assert from "node:assert/strict";
import {
  address,
  badges,
  eventually,
  newTab,
  notice,
  ODD,
  PARITY,
  press,
  reload,
  script,
  texts,
  type,
  visit,
} from "./harness.js";

const TEXT = '# 100% of ∀ & + #\n\neval "1+1=2";';

async function earlierScripts(page) {
  await page.bringToFront();
  await press(page, "Examples");
  const titles = await texts(page, "#shelf-list .choice");
  await press(page, "Close");
  return titles;
}

visit("the text survives a reload, and is highlighted", async (page) => {
  await type(page, TEXT);
  await reload(page);
  assert.equal(await script(page), TEXT);
  await eventually(async () => assert.deepEqual(await texts(page, ".token-command"), ["eval"]));
});

visit("a link holds the script, and opening one loses nothing", async (page) => {
  await type(page, TEXT);
  await press(page, "Share");
  const link = await page.getByLabel("Link").inputValue();
  await press(page, "Close");
  await type(page, "# mine");
  const unedited = await newTab(page);

  const other = await newTab(page, link);
  assert.equal(await script(other), TEXT);
  assert.equal(other.url(), address);
  await reload(unedited);
  assert.equal(await script(unedited), "# mine");
  await other.bringToFront();
  await press(other, "Examples");
  await press(other, "# mine");
  assert.equal(await script(other), "# mine");
});

visit("each tab has one entry, with a date, and pushes out no other", async (page) => {
  const old = Array.from({ length: 25 }, (_, index) => `# old ${index}`);
  await page.evaluate(
    (own) => localStorage.setItem("walnut.earlier-scripts", own),
    JSON.stringify(old),
  );
  const second = await newTab(page);
  for (let round = 1; round <= 12; round++) {
    await type(page, `# first ${round}`);
    await type(second, `# second ${round}`);
  }
  await page.goto("about:blank");
  // What one tab stores reaches another a little later.
  await eventually(async () =>
    assert.deepEqual(await earlierScripts(second), ["# first 12", ...old]),
  );
  await press(second, "Examples");
  assert.match((await texts(second, "#shelf-list time"))[0], /\d{4}/);
  await press(second, "Remove # first 12");
  await press(second, "Remove # old 0");
  await press(second, "Close");
  await reload(second);
  assert.deepEqual(await earlierScripts(second), old.slice(1));
});

visit("going back to an earlier script continues its entry", async (page) => {
  await type(page, "# a1");
  await page.goto(`${address}#script=%23+b1`);
  await notice(page, "Your earlier script");
  for (const [earlier, edited] of [
    ["# a1", "# a2"],
    ["# b1", "# b2"],
    ["# a2", "# a3"],
  ]) {
    await press(page, "Examples");
    await press(page, earlier);
    await type(page, edited);
  }
  assert.deepEqual(await earlierScripts(page), ["# b2"]);
});

visit("a duplicate of a tab branches off", async (page) => {
  await type(page, "# shared");
  const session = await page.evaluate(() => Object.entries(sessionStorage));
  const copy = await newTab(page);
  await copy.evaluate(
    (entries) => entries.map((entry) => sessionStorage.setItem(...entry)),
    session,
  );
  await reload(copy);
  await type(page, "# left");
  await type(copy, "# right");
  await eventually(async () =>
    assert.deepEqual(
      [await earlierScripts(page), await earlierScripts(copy)],
      [["# right"], ["# left"]],
    ),
  );
});

visit("with full storage the page does not claim to have kept a script", async (page) => {
  await page.evaluate(() => {
    for (let size = 2 ** 22; size >= 1; size /= 2) {
      try {
        localStorage.setItem("filler", (localStorage.getItem("filler") ?? "") + "x".repeat(size));
      } catch {}
    }
  });
  await type(page, "# precious");
  page.on("dialog", (dialog) => dialog.type() === "beforeunload" && dialog.accept());
  await reload(page);
  await notice(page, "This script is not saved");
  for (const [answer, expected] of [
    ["dismiss", /^# precious/],
    ["accept", /^# Which sums/],
  ]) {
    page.once("dialog", (dialog) => dialog[answer]());
    await press(page, "Examples");
    await page.getByText("Coins, and").click();
    assert.match(await script(page), expected);
  }
  assert.doesNotMatch((await texts(page, ".notice")).join(), /Your earlier script/);
});

visit("links and storage of the release 9442a20 still open", async (page) => {
  await page.goto(`${address}manual/README.html`);
  const files = [
    { name: "Odd.txt", folder: "Automata Library", isChosen: true, text: ODD },
    { name: "W.bak", folder: "Word Automata Library", isChosen: false, text: ODD },
    { name: "W.txt", folder: "Word Automata Library", isChosen: false, text: PARITY },
  ];
  await page.evaluate(async (files) => {
    sessionStorage.clear();
    localStorage.setItem("walnut.script", "# current");
    localStorage.setItem("walnut.earlier-scripts", '["# earlier"]');
    localStorage.setItem("walnut.memory", "512");
    const request = indexedDB.open("walnut");
    await new Promise((resolve) => request.addEventListener("success", resolve));
    const transaction = request.result.transaction("files", "readwrite");
    for (const { text, ...file } of files) {
      transaction
        .objectStore("files")
        .put({ ...file, bytes: new TextEncoder().encode(text) }, file.name);
    }
    await new Promise((resolve) => transaction.addEventListener("complete", resolve));
  }, files);
  const tab = await newTab(page);
  assert.equal(await script(tab), "# current");
  assert.equal(await tab.getByLabel("Memory").inputValue(), "512");
  assert.deepEqual(await texts(tab, "#files code"), ["Odd.txt", "W.bak", "W.txt"]);
  assert.deepEqual(await badges(tab, 'eval "An $Odd(n) <=> W[n]=7";'), ["TRUE"]);
  assert.deepEqual(await earlierScripts(tab), ["# current", "# earlier"]);
  await press(tab, "Remove Odd.txt");
  await tab.goto(`${address}#script=eval+%221%2B1%3D2%22%3B`);
  await tab.locator(".cm-line", { hasText: 'eval "1+1=2";' }).waitFor();
  await reload(tab);
  assert.deepEqual(await texts(tab, "#files code"), ["W.bak", "W.txt"]);
});

visit(
  "a script that replaces another, by paste or from the menu, overwrites nothing",
  async (page) => {
    const [first, second] = [
      'def a "n=1"; # the first of two',
      "values T 8; # quite another script",
    ];
    await type(page, first);
    await type(page, second);
    await press(page, "Examples");
    await press(page, first);
    await page.getByRole("textbox", { name: "Script" }).press("ControlOrMeta+z");
    assert.equal(await script(page), first);
    await reload(page);
    assert.deepEqual(await earlierScripts(page), [second]);
  },
);

visit("a later visit goes on with the same entry", async (page) => {
  await type(page, "# visit 1");
  await page.goto("about:blank");
  const later = await newTab(page);
  await type(later, "# visit 2");
  assert.deepEqual(await earlierScripts(later), []);
});
