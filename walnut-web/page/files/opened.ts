// The files that the user has opened, and the changes to them. Each change can be undone.

import { messageOf } from "../errors";
import type { Home } from "../messages";
import { type Action, abridged, removeNotice, showNotice } from "../notices";
import { counted } from "../report";
import { asScript } from "../scripts/transcript";
import { decoded, folderFor, isScript, KINDS, pathOf, SCRIPTS, stemOf } from "./folders";
import { type Controls, showFiles } from "./list";
import { SeenFiles } from "./other-tabs";
import { type Arrival, contentsOf, NOT_RUN } from "./reading";
import {
  type Change,
  type Files,
  isSameVersion,
  type OpenedFile,
  onChangeElsewhere,
  storedFiles,
} from "./store";
import { storing } from "./storing";

const MOST_UNDONE = 20;

export interface Listener {
  onChange(): void;
  /** Is to put a script into the editor. */
  edit(script: string): void;
}

/** A change that has been made here, and how to undo it. */
interface Step {
  text: string;
  inverse: Change;
}

export class OpenedFiles implements Controls {
  private readonly seen: SeenFiles;
  private steps: Step[] = [];
  private lastDate = 0;

  static async restore(listener: Listener): Promise<OpenedFiles> {
    return new OpenedFiles(await storedFiles(), listener);
  }

  private constructor(
    private readonly files: Files,
    private readonly listener: Listener,
  ) {
    this.seen = new SeenFiles(files, (change) => this.commit(change));
    showFiles(files, this.inUse(), this);
    onChangeElsewhere((stored) => this.takeOver(stored));
  }

  all(): OpenedFile[] {
    return [...this.files.values()];
  }

  home(): Home {
    return new Map([...this.inUse()].map(([path, { bytes }]) => [path, bytes]));
  }

  /** The first script among them goes into the editor. */
  async open(chosen: File[]): Promise<void> {
    const arrivals: Arrival[] = [];
    const problems: string[] = [];
    for (const file of chosen) {
      try {
        const contents = await contentsOf(file);
        arrivals.push(...contents.arrivals);
        if (contents.notRun.length > 0) {
          const names = abridged(contents.notRun, ", ");
          problems.push(`Not opened: ${names}. Unpack ${file.name}, and look in "${NOT_RUN}".`);
        }
      } catch (error) {
        problems.push(`Cannot open ${file.name}: ${messageOf(error)}.`);
      }
    }
    const opened = arrivals.map((arrival) => this.classified(arrival));
    if (opened.length === 0) {
      showNotice("opening", { text: abridged(problems), isProblem: true });
      return;
    }
    removeNotice("opening");
    const remarks = [...problems, ...opened.flatMap((file) => this.remarkOn(file, opened) ?? [])];
    const script = opened.find(
      ({ folder, bytes }) => folder === SCRIPTS && isScript(decoded(bytes)),
    );
    const text = `${summaryOf(opened, script)} ${abridged(remarks)}`.trim();
    this.commitWithUndo(this.adding(opened), text, remarks.length > 0);
    if (script !== undefined) {
      this.edit(script);
    }
  }

  edit(file: OpenedFile): void {
    this.listener.edit(asScript(decoded(file.bytes)));
  }

  alter(key: string, to: Partial<OpenedFile>): void {
    const before = this.files.get(key);
    if (before === undefined) {
      return;
    }
    const after = { ...before, ...to, date: this.newDate() };
    const remark = this.remarkOn(after, [], before);
    const text = `${after.name} is now in use as ${KINDS.get(after.folder)}. ${remark ?? ""}`;
    this.commitWithUndo(new Map([[key, after]]), text.trim(), remark !== null);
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
  inUse(): Files {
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
    const identityOf = ({ folder, name }: OpenedFile) => `${folder}/${name}`;
    const keys = new Map([...this.files].map(([key, file]) => [identityOf(file), key]));
    const keyFor = (file: OpenedFile) => keys.get(identityOf(file)) ?? `${file.date}/${file.name}`;
    return new Map(files.map((file) => [keyFor(file), file]));
  }

  private commitWithUndo(change: Change, text: string, isProblem: boolean): void {
    this.steps = [...this.steps, { text, inverse: this.commit(change) }].slice(-MOST_UNDONE);
    this.offerUndo(text, isProblem);
  }

  private offerUndo(text: string, isProblem: boolean): void {
    const perform = () => {
      this.commit(this.steps.pop()?.inverse ?? new Map());
      const earlier = this.steps.at(-1);
      if (earlier !== undefined) {
        this.offerUndo(`Undone. The step before it: ${earlier.text}`, false);
      }
    };
    showNotice("files", { text, isProblem, action: { label: "Undo", perform } });
  }

  private commit(change: Change): Change {
    const inverse = this.apply(change);
    this.seen.acknowledge([...change.keys()]);
    void storing.store(change, inverse).then((unseen) => this.offerBack(unseen));
    return inverse;
  }

  /** For the files of another tab that a change of this one has overwritten. */
  private offerBack(unseen: Change): void {
    if (unseen.size === 0) {
      return;
    }
    const names = abridged(
      [...unseen.values()].map((file) => String(file?.name)),
      ", ",
    );
    showNotice("overwritten", {
      text: `Your change has replaced ${names}, which another tab had just stored.`,
      isProblem: true,
      action: {
        label: "Bring back",
        perform: () => this.commitWithUndo(unseen, `Brought back ${names}.`, false),
      },
    });
  }

  /** Takes in what another tab has `stored`. */
  private takeOver(stored: Change): void {
    const change = new Map(
      [...stored].filter(([key, file]) => !isSameVersion(file, storing.expected(key, this.files))),
    );
    if (change.size === 0) {
      return;
    }
    this.seen.noteChangeElsewhere(this.apply(change));
    storing.forget([...change.keys()]);
    // An Undo would now overwrite what the other tab has done.
    this.steps = [];
    removeNotice("files");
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
    this.listener.onChange();
    return inverse;
  }
}

function summaryOf(opened: OpenedFile[], script: OpenedFile | undefined): string {
  const kindOf = (file: OpenedFile) => (file === script ? "a script" : KINDS.get(file.folder));
  const [only] = opened.length === 1 ? opened : [];
  const what = only ? `${only.name} as ${kindOf(only)}` : counted(opened.length, "file");
  const copy =
    script && ` The editor has a copy of ${script.name}, and \`load\` reads the original.`;
  return `Opened ${what}.${copy ?? ""}`;
}
