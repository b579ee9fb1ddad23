// Watches over changes to the files until the browser has stored them. Leaving the page before
// that would lose them.

import { byId } from "../dom";
import { abridged, removeNotice, showNotice } from "../notices";
import { noteFailure } from "./other-tabs";
import { type Change, isSameVersion, type OpenedFile, storeChange } from "./store";

const list = byId("ul", "files");

class Storing {
  private underWay = 0;
  /** What the storage still has under each key whose latest change it has refused. */
  private readonly kept: Change = new Map();
  /** The names of those files by their keys, until the user dismisses them. */
  private readonly refused = new Map<string, string>();

  constructor() {
    addEventListener("pagehide", () => this.underWay > 0 && noteFailure());
  }

  /** Until this `work` ends, the list of files is busy and the page asks before it is left. */
  async guard<Result>(work: Promise<Result>): Promise<Result> {
    this.underWay += 1;
    this.showState();
    try {
      return await work;
    } finally {
      this.underWay -= 1;
      this.showState();
    }
  }

  /**
   * The `inverse` has what this tab had before. Returns the files that were overwritten unseen,
   * since another tab had only just stored them.
   */
  async store(change: Change, inverse: Change): Promise<Change> {
    try {
      const before = await this.guard(storeChange(change));
      const unseen = [...before].filter(
        ([key, file]) => file !== undefined && !isSameVersion(file, this.expected(key, inverse)),
      );
      this.forget([...change.keys()]);
      return new Map(unseen);
    } catch {
      this.noteRefusal(change, inverse);
      return new Map();
    }
  }

  /** What the storage has under this `key`, as far as this tab knows. */
  expected(key: string, own: Change): OpenedFile | undefined {
    return (this.kept.has(key) ? this.kept : own).get(key);
  }

  /** For keys whose refused changes no longer matter. */
  forget(keys: string[]): void {
    for (const key of keys) {
      this.kept.delete(key);
    }
    this.dismiss(keys);
  }

  private dismiss(keys: string[]): void {
    const dismissed = keys.filter((key) => this.refused.delete(key));
    if (dismissed.length > 0) {
      this.showRefused();
    }
  }

  private noteRefusal(change: Change, inverse: Change): void {
    noteFailure();
    for (const [key, file] of change) {
      const kept = this.expected(key, inverse);
      if (isSameVersion(file, kept)) {
        this.forget([key]);
      } else {
        this.kept.set(key, kept);
        this.refused.set(key, String((file ?? inverse.get(key))?.name));
      }
    }
    this.showRefused();
  }

  private showRefused(): void {
    this.showState();
    if (this.refused.size === 0) {
      removeNotice("file storage");
      return;
    }
    const names = abridged([...this.refused.values()], ", ");
    showNotice("file storage", {
      text: `The browser's storage has not taken ${names}. A reload will forget that change.`,
      isProblem: true,
      onClose: () => this.dismiss([...this.refused.keys()]),
    });
  }

  private showState(): void {
    list.setAttribute("aria-busy", String(this.underWay > 0));
    // Some browsers do not cache a page that has this listener, so it is there only when needed.
    if (this.underWay > 0 || this.refused.size > 0) {
      addEventListener("beforeunload", askBeforeLeaving);
    } else {
      removeEventListener("beforeunload", askBeforeLeaving);
    }
  }
}

export const storing = new Storing();

function askBeforeLeaving(event: Event): void {
  event.preventDefault();
}
