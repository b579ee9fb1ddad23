import assert from "node:assert/strict";
import {
  badges,
  button,
  constant,
  downloaded,
  ended,
  newTab,
  notice,
  ODD,
  open,
  PARITY,
  press,
  reload,
  run,
  script,
  texts,
  type,
  visit,
} from "./harness.js";

const terms = (row) => Array.from({ length: 200 }, (_, n) => row(n)).join("");

visit("an opened word works in any encoding, and survives a reload", async (page) => {
  const buffer = Buffer.from(`\ufeff${PARITY.replaceAll("\n", "\r\n")}`, "utf16le");
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    press(page, "Open files"),
  ]);
  await chooser.setFiles({ name: "W.txt", mimeType: "text/plain", buffer });
  await notice(page, "Opened W.txt as a word.");
  await type(page, 'eval "An W[2*n+1]=7";');
  await reload(page);
  await press(page, "Run");
  await ended(page);
  assert.deepEqual(await texts(page, ".card .badge"), ["TRUE"]);
  await press(page, "Remove W.txt");
  assert.match(await run(page, "values W;"), /1 error/);
});

visit("a wrong guess at the kind of a file can be corrected for good", async (page) => {
  await open(page, { "Odd.txt": ODD });
  await page.locator("#files select").selectOption("a predicate");
  assert.deepEqual(await badges(page, 'eval "$Odd(7)";'), ["TRUE"]);
  assert.deepEqual(await texts(page, ".origin"), ["This rests on your Odd.txt."]);

  assert.match(await open(page, { "Odd (1).txt": "msd_2\n0 0\n" }), /in place of Odd.txt/);
  assert.deepEqual(await badges(page, 'eval "$Odd(7)";'), ["FALSE"]);
});

visit("a name that a file of another kind has comes with an offer", async (page) => {
  await open(page, { "Odd.txt": ODD, "few.txt": "0 -> 1" });
  await run(page, 'eval "$Odd(7)"; load few; eval "$Other(7)";');
  assert.deepEqual(await texts(page, ".origin"), [
    "Your file Odd.txt is open as a word. Make it a predicate, and run again",
    "Your file few.txt is open as a morphism. Make it a script or terms, and run again",
  ]);
  await press(page, "Make it a predicate, and run again");
  await page.locator(".card .badge", { hasText: "TRUE" }).waitFor();
});

visit("files of different kinds may have one name", async (page) => {
  await open(page, { "T.txt": constant(5) });
  assert.match(await open(page, { "T.txt": "0 -> 01\n1 -> 00" }), /morphism.*still a word/);
  await reload(page);
  const text = 'eval "T[0]=5"; promote D T; eval "D[2]=0";';
  assert.deepEqual(await badges(page, text), ["TRUE", "2 states", "TRUE"]);
});

visit("of two files for one word the latest counts, also after a reload", async (page) => {
  await open(page, { "W.txt": constant(2) });
  assert.match(await open(page, { "W.bak": constant(3) }), /W.bak is used in place of W.txt/);
  await reload(page);
  assert.deepEqual(await badges(page, 'eval "W[0]=3";'), ["TRUE"]);
  assert.deepEqual(await texts(page, ".remark"), [" called W", " not in use, since W.bak is W"]);
  await press(page, "Use W.txt");
  assert.deepEqual(await badges(page, 'eval "W[0]=2";'), ["TRUE"]);
  page.once("dialog", (dialog) => dialog.accept("V.txt"));
  await press(page, "Rename W.bak");
  assert.deepEqual(await badges(page, 'eval "W[0]=2 & V[0]=3";'), ["TRUE"]);
});

visit("terms keep their names, and stay out of the editor", async (page) => {
  const text = 'guess A "seq(1).txt"; guess B "seq(2).txt"; guess C "terms (1).txt";';
  await type(page, text);
  await open(page, {
    "seq(1).txt": `n a(n):\n${terms((n) => `${n} ${n % 2}\n`)}`,
    "seq(2).txt": `values of a:\n${terms((n) => `${n % 3};\n`)}`,
    "terms (1).txt": `these are terms;\n${terms((n) => `${n % 5}, `)}0;`,
  });
  assert.equal(await script(page), text);
  assert.deepEqual(await badges(page, text), ["2 states", "3 states", "5 states"]);
});

visit("an opened script goes into the editor, and hides no problem", async (page) => {
  const text = 'guess W "b000035.txt";\neval "An W[n]=n%2";';
  const files = { "proof.txt": text, "b000035.txt": terms((n) => `${n} ${n % 2}\n`) };
  await open(page, { "proof.txt": "list;" });
  await open(page, { ...files, "bad.zip": "no zip" });
  await page.locator(".cm-line", { hasText: "guess" }).waitFor();
  await press(page, "Run");
  await ended(page);
  assert.deepEqual(await texts(page, ".card .badge"), ["2 states", "TRUE"]);
  assert.match(await notice(page, "Opened 2 files"), /Cannot open bad.zip.*in place of/);
});

visit("a download opens as the kind that it is", async (page) => {
  await run(page, 'def FactorEq "n%2=1"; word low[n] "n%2";');
  const files = {
    "FactorEq.txt": await downloaded(page, button(page, "Walnut file").first()),
    "low.txt": await downloaded(page, button(page, "Walnut file").last()),
  };
  await open(page, files);
  assert.deepEqual(await badges(page, 'eval "An $FactorEq(n) <=> low[n]=1";'), ["TRUE"]);
});

visit("a file that is dropped on the editor is opened", async (page) => {
  await type(page, "values W 2;");
  await page.locator(".cm-content").evaluate((editor, content) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([content], "W.txt"));
    editor.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, PARITY);
  await notice(page, "Opened W.txt");
  assert.equal(await script(page), "values W 2;");
});

visit("removing and replacing files can be undone", async (page) => {
  await open(page, { "V.txt": constant(2), "W.txt": constant(3) });
  await open(page, { "W.txt": constant(4) });
  await press(page, "Remove all");
  assert.deepEqual(await texts(page, "#files code"), []);
  await page
    .locator("#chosen-files")
    .setInputFiles({ name: "x.zip", mimeType: "", buffer: Buffer.from("?") });
  await notice(page, "Cannot open");
  await press(page, "Undo");
  await press(page, "Undo");
  await run(page, "list;");
  await reload(page);
  assert.deepEqual(await badges(page, 'eval "V[0]=2 & W[0]=3";'), ["TRUE"]);
});

visit("a tab hears what another does to the files, also after a reload", async (page) => {
  await open(page, { "W.txt": constant(2) });
  await run(page, 'eval "W[0]=2";');
  const other = await newTab(page);
  await press(other, "Remove W.txt");
  await open(other, { "V.txt": constant(2) });
  await notice(page, "V.txt");
  await notice(page, "Another tab has removed W.txt");
  assert.deepEqual(await texts(page, "#editor .badge"), []);
  await page.bringToFront();
  await page.locator(".notice", { hasText: "Another tab" }).getByText("Undo").click();
  await notice(other, /Another tab has (?=.*opened W.txt)(?=.*removed V.txt)/);

  await open(other, { "T.txt": constant(2), "W.txt": constant(3) });
  await notice(page, "T.txt");
  await reload(page);
  await notice(page, "Another tab has changed W.txt, opened T.txt");
  await press(page, "Dismiss");
  await reload(page);
  assert.deepEqual(await texts(page, ".notice"), []);
});

visit("each result that rests on a file names it", async (page) => {
  await open(page, { "T.txt": constant(2), "T (1).txt": constant(3) });
  await run(page, 'values T 1; def p "T[n]=3 & n>1"; eval "$p(5)"; eval "1=1";');
  assert.deepEqual(await texts(page, ".origin"), Array(3).fill("This rests on your T (1).txt."));
  assert.match(String(await downloaded(page, button(page, "C checker"))), /Library\/T.txt/);
});

visit("a change of kind overwrites no file, and keeps the focus", async (page) => {
  await open(page, { "t.txt": PARITY });
  await open(page, { "t.txt": ODD });
  const kind = page.locator("#files select").first();
  await kind.focus();
  await kind.selectOption("a predicate");
  assert.deepEqual(await texts(page, "#files code"), ["t.txt", "t.txt"]);
  assert.equal(await page.evaluate(() => document.activeElement.tagName), "SELECT");
});

visit("a word whose system is missing names the file that it needs", async (page) => {
  await run(page, 'morphism m "0->001 1->0"; numeration silver m;');
  const files = { "silver.txt": await downloaded(page, button(page, "Walnut file")) };
  for (const name of ["msd_silver.txt", "msd_silver_addition.txt"]) {
    files[name] = await downloaded(page, button(page, name));
  }
  await open(page, { "silver.txt": files["silver.txt"] });
  await run(page, "values silver 3;");
  assert.match((await texts(page, ".origin"))[0], /with msd_silver_addition.txt/);
  await open(page, files);
  assert.match(await run(page, "values silver 3;"), /^Ran 1 command in [^,]*$/);
});

visit("scripts are told from terms, and the user has the last word", async (page) => {
  for (const [text, isScript] of [
    ['eval "An n=n"; // check', true],
    ["[Walnut]$ values T 2;\n0, 1", true],
    ["values T 1000000;\nvalues F 1000000;", true],
    ['def a\n"n=1"', true],
    ["index value\n0 1;\n1 1;", false],
    ["%S A000001 0,1,1\n%o A000001 (C) int a(int x) {\nreturn x;", false],
  ]) {
    assert.equal(/a copy of/.test(await open(page, { "a.txt": text })), isScript, text);
  }
  await press(page, "Edit a.txt");
  assert.match(await script(page), /^%S/);
});
