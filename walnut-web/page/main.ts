// Starts the page, and joins its controls to its parts.

import { byId, showStatus } from "./dom";
import { Editor } from "./editor/editor";
import { messageOf } from "./errors";
import { exampleFiles, FIRST_SCRIPT, isExample } from "./examples";
import { OpenedFiles } from "./files/opened";
import { showMenu } from "./menu";
import { Run } from "./results/run";
import { showLink, takeSharedScript } from "./sharing";
import { isWorthKeeping, remember, rescue, savedText, saveText, shelve } from "./storage";

const MEGABYTE = 2 ** 20;
/** As in `styles/layout.css`: here the results stand below the script. */
const NARROW = matchMedia("(max-width: 56rem)");

const runButton = byId("button", "run");
const stopButton = byId("button", "stop");
const downloadButton = byId("button", "download");
const memoryMenu = byId("select", "memory");
const fileInput = byId("input", "chosen-files");

let current: Run | null = null;

const editor = new Editor(byId("div", "editor"), savedText() ?? FIRST_SCRIPT, () => {
  if (!saveText(editor.text)) {
    showStatus("This browser does not let the page keep the script, so a reload will forget it.");
  }
  current?.markStale();
});
const files = new OpenedFiles(() => current?.markStale());
const loading = load();

/** Gives the prover, or says why it cannot. */
async function load(): Promise<WebAssembly.Module | null> {
  try {
    const [response] = await Promise.all([fetch("walnut.wasm"), files.restore()]);
    if (!response.ok) {
      throw new Error(`walnut.wasm gave the status ${response.status}`);
    }
    return await WebAssembly.compile(await response.arrayBuffer());
  } catch (error) {
    const isFile = location.protocol === "file:";
    const cause = isFile ? "the page needs a web server, of any kind" : messageOf(error);
    showStatus(`The prover could not be loaded: ${cause}.`);
    return null;
  }
}

async function run(): Promise<void> {
  const module = await loading;
  if (module === null) {
    return;
  }
  const opened = files.home();
  const home = new Map([...exampleFiles(), ...opened]);
  const maxMemory = Number(memoryMenu.value) * MEGABYTE;
  const own = new Run(editor, { module, home, maxMemory }, new Set(opened.keys()));
  current?.discard();
  current = own;
  stopButton.disabled = false;
  downloadButton.disabled = false;
  await own.start();
  if (current === own) {
    disableStop();
  }
}

function disableStop(): void {
  if (document.activeElement === stopButton) {
    runButton.focus();
  }
  stopButton.disabled = true;
}

/** The user's own text goes on the shelf. Returns whether it has been replaced. */
function replaceScript(script: string): boolean {
  const old = editor.text;
  const isReplacingOwn = old !== script && isWorthKeeping(old);
  if (isReplacingOwn && !shelve(old) && !confirm("Your script cannot be kept. Replace it?")) {
    return false;
  }
  current?.discard();
  current = null;
  disableStop();
  downloadButton.disabled = true;
  editor.text = script;
  showStatus(isReplacingOwn ? 'Ready. Your earlier script is under "Examples".' : "Ready.");
  return true;
}

/** A script from a link waits to be run, since it could take all the memory. */
function openSharedScript(): boolean {
  const script = takeSharedScript();
  return script !== null && replaceScript(script);
}

runButton.addEventListener("click", () => {
  void run();
  if (NARROW.matches) {
    byId("section", "results").scrollIntoView();
  }
});
stopButton.addEventListener("click", () => current?.stop());
downloadButton.addEventListener("click", () => current?.download());
byId("button", "share").addEventListener("click", () => showLink(editor.text));
byId("button", "help").addEventListener("click", () => byId("dialog", "help-dialog").showModal());
byId("button", "open").addEventListener("click", () => fileInput.click());

byId("button", "examples").addEventListener("click", () =>
  showMenu((script) => {
    if (replaceScript(script) && isExample(script)) {
      void run();
    }
  }),
);

fileInput.addEventListener("change", async () => {
  const chosen = [...(fileInput.files ?? [])];
  // Otherwise choosing the same file again, after an edit, would go unnoticed.
  fileInput.value = "";
  const script = await files.open(chosen);
  if (script !== undefined) {
    replaceScript(script);
  }
});

addEventListener("keydown", (event) => {
  const isShortcut = event.ctrlKey || event.metaKey;
  if (isShortcut && event.key === "Enter") {
    event.preventDefault();
    void run();
  } else if (isShortcut && event.key === ".") {
    event.preventDefault();
    current?.stop();
  }
});
addEventListener("hashchange", openSharedScript);
addEventListener("pagehide", () => rescue(editor.text));
remember(memoryMenu);

if (!openSharedScript()) {
  if (editor.text === FIRST_SCRIPT) {
    void run();
  } else {
    void loading.then((module) => module && current === null && showStatus("Ready."));
  }
}
