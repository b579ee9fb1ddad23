// Starts the page, and joins its controls to its parts.

import { byId, download, showStatus } from "./dom";
import { Editor } from "./editor/editor";
import { messageOf } from "./errors";
import { onDroppedFiles } from "./files/dropping";
import { OpenedFiles } from "./files/opened";
import { storing } from "./files/storing";
import { loadProver } from "./loading";
import { removeNotice, showNotice } from "./notices";
import { archiveOf } from "./results/archive";
import { Run } from "./results/run";
import { FIRST_SCRIPT, isExample } from "./scripts/examples";
import { Line } from "./scripts/line";
import { showMenu } from "./scripts/menu";
import { showLink, takeSharedScript } from "./scripts/sharing";
import { type Draft, isWorthKeeping, shelve } from "./scripts/shelf";
import { remember } from "./storage";

const MEGABYTE = 2 ** 20;
/** As in `styles/layout.css`: here the results stand below the script. */
const NARROW = matchMedia("(max-width: 56rem)");
const NOT_KEPT =
  "This script is not saved, since the browser's storage is full or switched off. " +
  'Copy it, or remove earlier scripts under "Examples".';

const runButton = byId("button", "run");
const stopButton = byId("button", "stop");
const memoryMenu = byId("select", "memory");
const fileInput = byId("input", "chosen-files");

let current: Run | null = null;
/** Counts what the user has asked for, since a run that waits for the prover may be outdated. */
let requests = 0;
/** It ends when all the files that have been chosen so far are read. */
let opening: Promise<unknown> = Promise.resolve();

const line = new Line();
const editor = new Editor(byId("div", "editor"), line.initialText(FIRST_SCRIPT), () => {
  showWhetherSaved(line.save(editor.text));
  current?.markStale();
});
const files = OpenedFiles.restore({ onChange: () => current?.markStale(), edit: replaceScript });

function showWhetherSaved(isSaved: boolean): void {
  window.onbeforeunload = isSaved ? null : (event) => event.preventDefault();
  if (isSaved) {
    removeNotice("script storage");
  } else {
    showNotice("script storage", { text: NOT_KEPT, isProblem: true });
  }
}

/** Waits for the prover, and says why if it does not come. Gives false if another request has. */
async function getReady(): Promise<boolean> {
  const request = ++requests;
  let status = "Ready.";
  let isLoaded = true;
  showStatus("Loading the prover…");
  try {
    await Promise.all([loadProver(), files]);
  } catch (error) {
    status = `${messageOf(error)} Run tries again.`;
    isLoaded = false;
  }
  if (request === requests) {
    showStatus(status);
  }
  return isLoaded && request === requests;
}

async function run(): Promise<void> {
  if (!(await getReady())) {
    return;
  }
  const started = new Run(editor, await files, Number(memoryMenu.value) * MEGABYTE, runInView);
  current?.discard();
  current = started;
  stopButton.disabled = false;
  await started.start();
  if (current === started) {
    disableStop();
  }
}

function runInView(): void {
  void run();
  if (NARROW.matches) {
    byId("section", "results").scrollIntoView();
  }
}

function disableStop(): void {
  if (document.activeElement === stopButton) {
    runButton.focus();
  }
  stopButton.disabled = true;
}

/** The user's own text stays on the shelf. Returns whether it has been replaced. */
function replaceScript(script: string, draft: Draft | null = null): boolean {
  const old = editor.text;
  const isReplacingOwn = old !== script && isWorthKeeping(old);
  const isKept = isReplacingOwn && shelve(old, Date.now());
  const question = "Your script cannot be kept, since the browser's storage is full. Replace it?";
  if (isReplacingOwn && !isKept && !confirm(question)) {
    return false;
  }
  current?.discard();
  current = null;
  disableStop();
  if (old !== script) {
    line.moveTo(draft);
  }
  editor.text = script;
  if (isKept) {
    showNotice("script", { text: 'Your earlier script is under "Examples".' });
  } else {
    removeNotice("script");
  }
  void getReady();
  return true;
}

/** A script from a link waits to be run, since it could take all the memory. */
function openSharedScript(): boolean {
  const script = takeSharedScript();
  return script !== null && replaceScript(script);
}

/** Files are opened in the order in which they were chosen, since the last of a name counts. */
async function open(chosen: File[]): Promise<void> {
  const work = opening.then(async () => (await files).open(chosen));
  opening = Promise.allSettled([work]);
  await storing.guard(work);
  // On a narrow screen, the list of files may be out of view.
  scrollTo(0, 0);
}

runButton.addEventListener("click", runInView);
stopButton.addEventListener("click", () => current?.stop());
byId("button", "download").addEventListener("click", async () =>
  download("walnut-results.zip", archiveOf(editor.text, await files, current?.record())),
);
byId("button", "share").addEventListener("click", () => showLink(editor.text));
byId("button", "help").addEventListener("click", () => byId("dialog", "help-dialog").showModal());
byId("button", "open").addEventListener("click", () => fileInput.click());

byId("button", "examples").addEventListener("click", () =>
  showMenu(editor.text, (script, draft) => {
    if (replaceScript(script, draft) && isExample(script)) {
      runInView();
    } else {
      scrollTo(0, 0);
    }
  }),
);

fileInput.addEventListener("change", () => {
  const chosen = [...(fileInput.files ?? [])];
  // Otherwise choosing the same file again, after an edit, would go unnoticed.
  fileInput.value = "";
  void open(chosen);
});
onDroppedFiles(open);

addEventListener("keydown", (event) => {
  const isShortcut = event.ctrlKey || event.metaKey;
  if (isShortcut && event.key === "Enter") {
    event.preventDefault();
    runInView();
  } else if (isShortcut && event.key === ".") {
    event.preventDefault();
    current?.stop();
  }
});
addEventListener("hashchange", openSharedScript);
// Another tab may have gone on from this text, and overwritten its entry.
addEventListener("pagehide", () => line.rescue(editor.text));
showWhetherSaved(line.rescue(editor.text));
remember(memoryMenu);

if (!openSharedScript()) {
  void (editor.text === FIRST_SCRIPT ? run() : getReady());
}
