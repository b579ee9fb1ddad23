// The files that the user has opened, and the changes to them. Each change can be undone.

import { messageOf } from "../errors";
import type { Home } from "../messages";
import { type Action, removeNotice, showNotice } from "../notices";
import { counted } from "../report";
import { decoded, folderFor, isScript, KINDS, pathOf, SCRIPTS, stemOf } from "./folders";
import { type Controls, showFiles } from "./list";
import { SeenFiles } from "./other-tabs";
import { type Arrival, arrivalsOf } from "./reading";
import {
  type Change,
  type Files,
  keyOf,
  type OpenedFile,
  onChangeElsewhere,
  storeChange,
  storedFiles,
} from "./store";

const MOST_REMARKS_SHOWN = 4;
const NOT_KEPT =
  "This browser does not let the page keep your files, so a reload will forget this change.";

export class OpenedFiles implements Controls {
  private readonly seen: SeenFiles;
  private lastDate = 0;

  static async restore(onChange: () => void): Promise<OpenedFiles> {
    return new OpenedFiles(await storedFiles(), onChange);
  }

  private constructor(
    private readonly files: Files,
    private readonly onChange: () => void,
  ) {
    this.seen = new SeenFiles(files);
    showFiles(files, this.inUse(), this);
    onChangeElsewhere((change) => {
      const inverse = this.apply(change);
      // Its Undo would now overwrite what the other tab has done.
      removeNotice("files");
      this.seen.showDifferences(() => this.commit(inverse));
    });
  }

  home(): Home {
    return new Map([...this.inUse()].map(([path, { bytes }]) => [path, bytes]));
  }

  /** Returns the text of the first script among them. */
  async open(chosen: File[]): Promise<string | undefined> {
    const arrivals: Arrival[] = [];
    const problems: string[] = [];
    for (const file of chosen) {
      try {
        arrivals.push(...(await arrivalsOf(file)));
      } catch (error) {
        problems.push(`Cannot open ${file.name}: ${messageOf(error)}.`);
      }
    }
    const opened = arrivals.map((arrival) => this.classified(arrival));
    const remarks = [...problems, ...opened.flatMap((file) => this.remarkOn(file, opened) ?? [])];
    const more = remarks.splice(MOST_REMARKS_SHOWN).length;
    const text = [...summaryOf(opened), ...remarks, more > 0 ? `And ${more} more.` : ""].join(" ");
    this.commitWithUndo(this.adding(opened), text.trim(), remarks.length > 0);
    const texts = opened
      .filter(({ folder }) => folder === SCRIPTS)
      .map(({ bytes }) => decoded(bytes));
    return texts.find(isScript);
  }

  alter(key: string, to: Partial<OpenedFile>): void {
    const before = this.files.get(key);
    if (before === undefined) {
      return;
    }
    const after = { ...before, ...to, date: this.newDate() };
    const remark = this.remarkOn(after, [], before);
    const text = `${after.name} is now in use as ${KINDS.get(after.folder)}. ${remark ?? ""}`;
    const change: Change = new Map([[key, undefined], ...this.adding([after])]);
    this.commitWithUndo(change, text.trim(), remark !== null);
  }

  remove(keys: string[]): void {
    const [first = ""] = keys;
    const what = keys.length === 1 ? this.files.get(first)?.name : counted(keys.length, "file");
    this.commitWithUndo(new Map(keys.map((key) => [key, undefined])), `Removed ${what}.`, false);
  }

  /** If a file of another kind has the name of this missing path: that fact, and the remedy. */
  remedyFor(missing: string): { fact: string; action: Action } | null {
    const [folder = ""] = missing.split("/");
    const fits = ({ name }: OpenedFile) =>
      [missing, `${missing}.txt`].includes(pathOf(folder, name));
    const found = [...this.files].find(([, file]) => file.folder !== folder && fits(file));
    if (found === undefined) {
      return null;
    }
    const [key, file] = found;
    return {
      fact: `Your file ${file.name} is open as ${KINDS.get(file.folder)}.`,
      action: {
        label: `Make it ${KINDS.get(folder)}`,
        perform: () => this.alter(key, { folder, isChosen: true }),
      },
    };
  }

  /** Of the files that would have one path, the latest counts. */
  private inUse(): Files {
    const byAge = [...this.files.values()].sort((a, b) => (a.date ?? 0) - (b.date ?? 0));
    return new Map(byAge.map((file) => [pathOf(file.folder, file.name), file]));
  }

  /** It is later than all before it, even within a millisecond. */
  private newDate(): number {
    const dates = [...this.files.values()].map(({ date }) => date ?? 0);
    this.lastDate = dates.reduce(
      (a, b) => Math.max(a, b + 1),
      Math.max(Date.now(), this.lastDate + 1),
    );
    return this.lastDate;
  }

  /** Where the user has corrected our guess, that holds for a new version of the file too. */
  private classified({ name, bytes, folder }: Arrival): OpenedFile {
    const date = this.newDate();
    if (folder !== undefined) {
      return { name, bytes, folder, isChosen: false, date };
    }
    const guess = folderFor(name, decoded(bytes));
    const corrected = [...this.files.values()].find(
      (older) =>
        older.isChosen &&
        stemOf(older.name) === stemOf(name) &&
        folderFor(older.name, decoded(older.bytes)) === guess,
    );
    return {
      name,
      bytes,
      folder: corrected?.folder ?? guess,
      isChosen: corrected !== undefined,
      date,
    };
  }

  /** What the user may not expect of adding `file` along with its `companions`. */
  private remarkOn(file: OpenedFile, companions: OpenedFile[], before?: OpenedFile): string | null {
    const earlier = companions.slice(0, companions.indexOf(file)).reverse();
    const others = [...earlier, ...this.inUse().values()].filter((other) => other !== before);
    const path = pathOf(file.folder, file.name);
    const rival = others.find((other) => pathOf(other.folder, other.name) === path);
    if (rival !== undefined) {
      const what = rival.name === file.name ? "the earlier one of that name" : rival.name;
      return `${file.name} is used in place of ${what}.`;
    }
    const namesake = others.find((other) => other.name === file.name);
    return namesake ? `Your other ${file.name} is still ${KINDS.get(namesake.folder)}.` : null;
  }

  /** A file replaces only one of the same name and kind. */
  private adding(files: OpenedFile[]): Change {
    const added = new Map(files.map((file) => [keyOf(file), file]));
    const replaced = [...this.files].filter(([, older]) => added.has(keyOf(older)));
    return new Map([...replaced.map(([key]) => [key, undefined] as const), ...added]);
  }

  private commitWithUndo(change: Change, text: string, isProblem: boolean): void {
    if (change.size === 0) {
      showNotice("files", { text, isProblem });
      return;
    }
    const inverse = this.commit(change);
    const action = { label: "Undo", perform: () => this.commit(inverse) };
    showNotice("files", { text, isProblem, action });
  }

  private commit(change: Change): Change {
    const inverse = this.apply(change);
    this.seen.acknowledge([...change.keys()]);
    storeChange(change).catch(() =>
      showNotice("file storage", { text: NOT_KEPT, isProblem: true }),
    );
    return inverse;
  }

  /** Returns the change that undoes it. */
  private apply(change: Change): Change {
    const inverse = new Map([...change.keys()].map((key) => [key, this.files.get(key)]));
    for (const [key, file] of change) {
      if (file === undefined) {
        this.files.delete(key);
      } else {
        this.files.set(key, file);
      }
    }
    showFiles(this.files, this.inUse(), this);
    this.onChange();
    return inverse;
  }
}

function summaryOf(opened: OpenedFile[]): string[] {
  const [first] = opened;
  if (first === undefined) {
    return [];
  }
  const isAlone = opened.length === 1;
  return [
    `Opened ${isAlone ? `${first.name} as ${KINDS.get(first.folder)}` : counted(opened.length, "file")}.`,
  ];
}
