// The files that the user has opened. They stay in this browser until they are removed.

import { createStore, del, set, values } from "idb-keyval";
import { button, byId, element, showStatus } from "../dom";
import { messageOf } from "../errors";
import type { Bytes, Home } from "../messages";
import { counted } from "../report";
import { decoded, folderFor, isScript, KINDS, pathOf, SCRIPTS } from "./folders";

/** As it is stored, under its name. A later page must still read this. */
interface OpenedFile {
  name: string;
  folder: string;
  /** Whether the folder is the user's choice and not our guess. */
  isChosen: boolean;
  bytes: Bytes;
}

const MOST_MEGABYTES = 200;
const MOST_PROBLEMS_SHOWN = 3;
/** What a browser adds to the name of a second download, as in `W (1).txt`. */
const COPY_NUMBER = / ?\(\d+\)(?=\.\w+$)/;

const list = byId("ul", "files");
const store = createStore("walnut", "files");

export class OpenedFiles {
  /** By name alone, so that an edited file always replaces its older self. */
  private readonly files = new Map<string, OpenedFile>();

  constructor(private readonly onChange: () => void) {}

  home(): Home {
    const files = [...this.files.values()];
    return new Map(files.map(({ folder, name, bytes }) => [pathOf(folder, name), bytes]));
  }

  async restore(): Promise<void> {
    try {
      for (const file of await values<OpenedFile>(store)) {
        this.files.set(file.name, file);
      }
    } catch {
      // Then nothing has been kept, and opening a file says so.
    }
    this.render();
  }

  /** Returns the text of the first script among them. */
  async open(chosen: File[]): Promise<string | undefined> {
    const scripts: string[] = [];
    const problems: string[] = [];
    const before = this.files.size;
    for (const file of chosen) {
      try {
        scripts.push(...(await this.openOne(file)));
      } catch (error) {
        problems.push(`Cannot open ${file.name}: ${messageOf(error)}.`);
      }
    }
    const opened = chosen.length - problems.length;
    const replaced = before + opened - this.files.size;
    const remark = replaced === 0 ? "" : `, in place of ${replaced} of the same name`;
    const summary = `Opened ${counted(opened, "file")}${remark}.`;
    showStatus([summary, ...problems.slice(0, MOST_PROBLEMS_SHOWN)].join(" "));
    this.render();
    this.onChange();
    return scripts[0];
  }

  /** Returns its text if it is a script. */
  private async openOne(file: File): Promise<string[]> {
    if (file.size > MOST_MEGABYTES * 2 ** 20) {
      throw new Error(`it is larger than ${MOST_MEGABYTES} MB`);
    }
    if (/\.zip$/i.test(file.name)) {
      throw new Error("unpack it, and open the files in it");
    }
    const name = file.name.replace(COPY_NUMBER, "");
    const bytes = new Uint8Array(await file.arrayBuffer());
    const text = decoded(bytes);
    const older = this.files.get(name);
    const folder = older?.isChosen ? older.folder : folderFor(name, text);
    this.put({ name, folder, isChosen: older?.isChosen ?? false, bytes });
    return folder === SCRIPTS && isScript(text) ? [text] : [];
  }

  private put(file: OpenedFile): void {
    this.files.set(file.name, file);
    void keep(() => set(file.name, file, store));
  }

  private remove(names: string[]): void {
    for (const name of names) {
      this.files.delete(name);
      void keep(() => del(name, store));
    }
    this.render();
    this.onChange();
    byId("button", "open").focus();
  }

  private render(): void {
    list.replaceChildren(...[...this.files.values()].map((file) => this.rowOf(file)));
    if (this.files.size > 1) {
      const removeAll = button("small", "Remove all", () => this.remove([...this.files.keys()]));
      list.prepend(element("li", "", counted(this.files.size, "file"), removeAll));
    }
  }

  private rowOf(file: OpenedFile): HTMLElement {
    const kind = element("select", "");
    kind.append(...[...KINDS].map(([folder, noun]) => new Option(noun, folder)));
    kind.value = file.folder;
    kind.addEventListener("change", () => {
      this.put({ ...file, folder: kind.value, isChosen: true });
      this.onChange();
    });
    const remove = button("small", "Remove", () => this.remove([file.name]));
    remove.ariaLabel = `Remove ${file.name}`;
    const label = element("label", "", element("code", "", file.name), " is ", kind);
    return element("li", "", label, remove);
  }
}

async function keep(change: () => Promise<void>): Promise<void> {
  try {
    await change();
  } catch {
    showStatus("This browser does not let the page keep your files, so a reload will forget them.");
  }
}
