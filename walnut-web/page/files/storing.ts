// Watches over changes to the files until the browser has stored them. Leaving the page before
// that would lose them.

import { byId } from "../dom";
import { abridged, removeNotice, showNotice } from "../notices";
import { noteFailure } from "./other-tabs";
import { type Change, storeChange } from "./store";

const list = byId("ul", "files");

class Storing {
  private underWay = 0;
  /** The name of each file whose latest change the storage has refused, by its key. */
  private readonly refused = new Map<string, string>();

  constructor() {
    addEventListener("pagehide", () => this.underWay > 0 && noteFailure());
  }

  /** Until this `work` ends, the list of files is busy and the page asks before it is left. */
  async guard(work: Promise<void>): Promise<void> {
    this.underWay += 1;
    this.showState();
    try {
      await work;
    } finally {
      this.underWay -= 1;
      this.showState();
    }
  }

  /** The `inverse` has the names of the files that it removes. */
  async store(change: Change, inverse: Change): Promise<void> {
    try {
      await this.guard(storeChange(change));
      this.forget([...change.keys()]);
    } catch {
      noteFailure();
      for (const [key, file] of change) {
        this.refused.set(key, String((file ?? inverse.get(key))?.name));
      }
      this.showRefused();
    }
  }

  /** For keys whose refused changes no longer matter. */
  forget(keys: string[]): void {
    const forgotten = keys.filter((key) => this.refused.delete(key));
    if (forgotten.length > 0) {
      this.showRefused();
    }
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
      onClose: () => this.forget([...this.refused.keys()]),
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
