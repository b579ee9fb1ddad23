// The files that the user has opened. They stay in this browser until they are removed.

import { createStore, del, set, values } from "idb-keyval";
import { button, byId, element, showStatus } from "../dom";
import { messageOf } from "../errors";
import type { Bytes, Home } from "../messages";
import { decoded, folderFor, isScript, KINDS, pathOf, SCRIPTS } from "./folders";

/** As it is stored. A later page must still read this. */
interface OpenedFile {
  name: string;
  folder: string;
  bytes: Bytes;
}

const MOST_MEGABYTES = 200;
/** So much of a file tells what it is. */
const SAMPLE_CHARACTERS = 20_000;

const list = byId("ul", "files");
const store = createStore("walnut", "files");

function keyOf(file: OpenedFile): string {
  return pathOf(file.folder, file.name);
}

function sayNotKept(): void {
  showStatus("This browser does not let the page keep your files, so a reload will forget them.");
}

export class OpenedFiles {
  /** By their paths in the home. */
  private readonly files = new Map<string, OpenedFile>();

  constructor(private readonly onChange: () => void) {}

  home(): Home {
    return new Map([...this.files].map(([path, file]) => [path, file.bytes]));
  }

  async restore(): Promise<void> {
    try {
      for (const file of await values<OpenedFile>(store)) {
        this.files.set(keyOf(file), file);
      }
    } catch {
      // Then nothing has been kept, and opening a file says so.
    }
    this.render();
  }

  /** Returns the text of the first script among them. */
  async open(chosen: File[]): Promise<string | undefined> {
    const scripts: string[] = [];
    const remarks: string[] = [];
    for (const file of chosen) {
      try {
        const { name } = file;
        const bytes = await bytesOf(file);
        const text = decoded(bytes);
        const sample = text.slice(0, SAMPLE_CHARACTERS);
        const folder = folderFor(name, sample);
        this.add({ name, folder, bytes });
        if (folder === SCRIPTS && isScript(sample)) {
          scripts.push(text);
        }
        remarks.push(`Opened ${name}.`);
      } catch (error) {
        remarks.push(`Cannot open ${file.name}: ${messageOf(error)}.`);
      }
    }
    showStatus(remarks.join(" "));
    this.render();
    this.onChange();
    return scripts[0];
  }

  private add(file: OpenedFile): void {
    this.files.set(keyOf(file), file);
    void keep(() => set(keyOf(file), file, store));
  }

  private remove(file: OpenedFile): void {
    this.files.delete(keyOf(file));
    void keep(() => del(keyOf(file), store));
  }

  private move(file: OpenedFile, kind: HTMLSelectElement): void {
    if (this.files.has(pathOf(kind.value, file.name))) {
      showStatus(`Another ${file.name} is ${KINDS.get(kind.value)} already. Remove that first.`);
      kind.value = file.folder;
      return;
    }
    this.remove(file);
    file.folder = kind.value;
    this.add(file);
    this.onChange();
  }

  private render(): void {
    list.replaceChildren(...[...this.files.values()].map((file) => this.rowOf(file)));
  }

  private rowOf(file: OpenedFile): HTMLElement {
    const kind = element("select", "");
    kind.append(...[...KINDS].map(([folder, noun]) => new Option(noun, folder)));
    kind.value = file.folder;
    kind.addEventListener("change", () => this.move(file, kind));
    const remove = button("small", "Remove", () => {
      this.remove(file);
      this.render();
      this.onChange();
      byId("button", "open").focus();
    });
    remove.ariaLabel = `Remove ${file.name}`;
    const label = element("label", "", element("code", "", file.name), " is ", kind);
    return element("li", "", label, remove);
  }
}

async function bytesOf(file: File): Promise<Bytes> {
  if (file.size > MOST_MEGABYTES * 2 ** 20) {
    throw new Error(`it is larger than ${MOST_MEGABYTES} MB`);
  }
  return new Uint8Array(await file.arrayBuffer());
}

async function keep(change: () => Promise<void>): Promise<void> {
  try {
    await change();
  } catch {
    sayNotKept();
  }
}
