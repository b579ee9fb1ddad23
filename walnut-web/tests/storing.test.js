// The opened files, where the browser's storage is slow or refuses them.

import assert from "node:assert/strict";
import {
  address,
  badges,
  constant,
  newTab,
  notice,
  open,
  press,
  reload,
  stored,
  texts,
  visit,
} from "./harness.js";

/** Makes every later use of the stored files wait, as a slow disk does. Returns what ends that. */
async function blockStorage(page) {
  const block = await page.evaluateHandle(async () => {
    const opening = indexedDB.open("walnut");
    await new Promise((resolve) => opening.addEventListener("success", resolve));
    const store = opening.result.transaction("files", "readwrite").objectStore("files");
    const block = { isOver: false };
    const keepBusy = () => block.isOver || store.count().addEventListener("success", keepBusy);
    keepBusy();
    return block;
  });
  return () => block.evaluate((own) => Object.assign(own, { isOver: true }));
}

/** Makes the storage refuse every file. Returns what ends that. */
async function fillStorage(page) {
  const put = await page.evaluateHandle(() => {
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function () {
      this.transaction.abort();
    };
    return put;
  });
  return () => put.evaluate((put) => void Object.assign(IDBObjectStore.prototype, { put }));
}

function chooseW(page, letter) {
  const file = { name: "W.txt", mimeType: "text/plain", buffer: Buffer.from(constant(letter)) };
  return page.locator("#chosen-files").setInputFiles(file);
}

/** Does not wait for the storage. */
async function openW(page, letter) {
  await page.locator(".notice").evaluateAll((notices) => notices.map((own) => own.remove()));
  await chooseW(page, letter);
  await notice(page, "Opened W.txt");
}

function asksBeforeLeaving(page) {
  return page.evaluate(() => !dispatchEvent(new Event("beforeunload", { cancelable: true })));
}

visit("until a file is stored, the list is busy and the page asks before leaving", async (page) => {
  const unblock = await blockStorage(page);
  await openW(page, 2);
  assert.equal(await page.locator("#files").getAttribute("aria-busy"), "true");
  assert.equal(await asksBeforeLeaving(page), true);
  await unblock();
  await stored(page);
  assert.equal(await asksBeforeLeaving(page), false);
  await reload(page);
  assert.deepEqual(await badges(page, 'eval "W[0]=2";'), ["TRUE"]);
});

visit("the page asks before leaving while a file is still being read", async (page) => {
  await page.evaluate(() => {
    File.prototype.arrayBuffer = () => new Promise(() => {});
  });
  await chooseW(page, 2);
  await page.locator('#files[aria-busy="true"]').waitFor({ state: "attached" });
  assert.equal(await asksBeforeLeaving(page), true);
});

visit(
  "the page asks before leaving while a chosen file waits for the stored ones",
  async (page) => {
    const unblock = await blockStorage(page);
    const other = await page.context().newPage();
    await other.goto(address);
    await chooseW(other, 2);
    await other.locator('#files[aria-busy="true"]').waitFor({ state: "attached" });
    assert.equal(await asksBeforeLeaving(other), true);
    await unblock();
    await notice(other, "Opened W.txt");
  },
);

visit(
  "the file that was chosen last counts, though an earlier one is slow to read",
  async (page) => {
    const reading = await page.evaluateHandle(() => {
      const { arrayBuffer } = Blob.prototype;
      const reading = {};
      const mayEnd = new Promise((end) => Object.assign(reading, { end }));
      File.prototype.arrayBuffer = function () {
        File.prototype.arrayBuffer = arrayBuffer;
        return mayEnd.then(() => this.arrayBuffer());
      };
      return reading;
    });
    await chooseW(page, 2);
    await chooseW(page, 3);
    await page.evaluate(async () => void (await new Blob(["later"]).arrayBuffer()));
    await reading.evaluate(({ end }) => end());
    await stored(page);
    assert.deepEqual(await badges(page, 'eval "W[0]=3";'), ["TRUE"]);
  },
);

visit("a file that is lost by leaving too early is named", async (page) => {
  await blockStorage(page);
  await openW(page, 2);
  page.on("dialog", (dialog) => dialog.accept());
  await page.reload();
  assert.match(await notice(page, "has removed W.txt"), /^The browser, or another tab,/);
});

visit("Undo does what it says while a change is being stored", async (page) => {
  await open(page, { "V.txt": constant(2) });
  await open(page, { "W.txt": constant(3) });
  const unblock = await blockStorage(page);
  await press(page, "Remove V.txt");
  assert.deepEqual(await texts(page, ".notice p"), ["Removed V.txt."]);
  await press(page, "Undo");
  await unblock();
  await reload(page);
  assert.deepEqual(await texts(page, "#files code"), ["V.txt", "W.txt"]);
});

visit("refused files are named for as long as a reload would lose them", async (page) => {
  const makeRoom = await fillStorage(page);
  await open(page, { "V.txt": constant(2) });
  await open(page, { "W.txt": constant(3) });
  await notice(page, "has not taken V.txt, W.txt.");
  await makeRoom();
  await press(page, "Undo");
  await notice(page, "has not taken V.txt.");
  assert.equal(await asksBeforeLeaving(page), true);
  await page.locator("#files select").selectOption("a predicate");
  await stored(page);
  assert.doesNotMatch((await texts(page, ".notice p")).join(), /has not taken/);
  assert.equal(await asksBeforeLeaving(page), false);
});

visit("a refused change that is undone leaves nothing to ask about", async (page) => {
  await open(page, { "W.txt": constant(2) });
  await fillStorage(page);
  await open(page, { "W.txt": constant(3) });
  await notice(page, "has not taken W.txt.");
  await press(page, "Undo");
  await stored(page);
  assert.doesNotMatch((await texts(page, ".notice p")).join(), /has not taken/);
  assert.equal(await asksBeforeLeaving(page), false);
});

visit("a refusal that was dismissed is not later blamed on another tab", async (page) => {
  await open(page, { "W.txt": constant(2) });
  const makeRoom = await fillStorage(page);
  await open(page, { "W.txt": constant(3) });
  await page.locator(".notice", { hasText: "has not taken" }).getByLabel("Dismiss").click();
  await makeRoom();
  await open(page, { "W.txt": constant(4) });
  assert.doesNotMatch((await texts(page, ".notice p")).join(), /another tab/i);
});

visit("a slow read of another tab's change does not replace a later one", async (page) => {
  await open(page, { "W.txt": constant(2) });
  const other = await newTab(page);
  const unblock = await blockStorage(page);
  // A channel that is made later hears a message later, so the page has then begun its read.
  await page.evaluate(async () => {
    const [sender, hearer] = [0, 1].map(() => new BroadcastChannel("walnut.files"));
    const heard = new Promise((resolve) => hearer.addEventListener("message", resolve));
    sender.postMessage([document.querySelector("#files select").id.replace("kind of ", "")]);
    await heard;
    hearer.close();
  });
  await openW(page, 4);
  await unblock();
  await stored(page);
  await notice(other, "Another tab has changed W.txt");
  for (const tab of [page, other]) {
    assert.deepEqual(await badges(tab, 'eval "W[0]=4";'), ["TRUE"]);
  }
});

visit("another tab's file that is overwritten unseen can be brought back", async (page) => {
  await open(page, { "W.txt": constant(2) });
  const other = await newTab(page);
  // The page hears nothing either while it shows a prompt.
  await other.evaluate(() => {
    BroadcastChannel.prototype.postMessage = () => {};
  });
  await open(other, { "W.txt": constant(3) });
  await other.close();
  await page.bringToFront();
  await press(page, "Remove W.txt");
  await notice(page, "replaced W.txt, which another tab had just stored");
  await press(page, "Bring back");
  await reload(page);
  assert.deepEqual(await badges(page, 'eval "W[0]=3";'), ["TRUE"]);
});

visit("a tab hears of a write whose own tab has not lived to see it end", async (page) => {
  const other = await newTab(page);
  await other.evaluate(() => {
    Object.defineProperty(IDBTransaction.prototype, "oncomplete", { set() {} });
  });
  await openW(other, 3);
  await notice(page, "Another tab has opened W.txt");
});
