// Tells a tab how its files differ from those that its user has seen in it, also after a reload.

import { removeNotice, showNotice } from "../notices";
import { store, stored, storedJson } from "../storage";
import type { Change, Files } from "./store";

/** A JSON object with the `Version` under each key. */
const SEEN = "walnut.files-seen";
/** It is set once the storage has refused a change of this tab, or may have dropped one. */
const HAS_FAILED = "walnut.files-refused";
const MOST_NAMES_SHOWN = 5;

type Version = [name: string, date: number];

/** For when a change may not outlive this page. */
export function noteFailure(): void {
  store("sessionStorage", HAS_FAILED, "");
}

export class SeenFiles {
  private readonly seen: Map<string, Version>;
  /** What would undo the differences that have come about since this page was loaded. */
  private readonly undoing: Change = new Map();
  private readonly hasFailedBefore = stored("sessionStorage", HAS_FAILED) !== null;

  /** A new tab takes the `files` as they are. */
  constructor(
    private readonly files: Files,
    private readonly commit: (change: Change) => void,
  ) {
    const saved = storedJson("sessionStorage", SEEN);
    this.seen = new Map(Object.entries<Version>(Object(saved)));
    this.acknowledge(saved === undefined ? [...files.keys()] : []);
  }

  /** For keys that the user has changed here. */
  acknowledge(keys: string[]): void {
    for (const key of keys) {
      this.undoing.delete(key);
      const file = this.files.get(key);
      if (file === undefined) {
        this.seen.delete(key);
      } else {
        this.seen.set(key, [file.name, file.date ?? 0]);
      }
    }
    store("sessionStorage", SEEN, JSON.stringify(Object.fromEntries(this.seen)));
    this.showDifferences();
  }

  noteChangeElsewhere(inverse: Change): void {
    for (const [key, file] of inverse) {
      if (!this.undoing.has(key)) {
        this.undoing.set(key, file);
      }
    }
    this.showDifferences();
  }

  private showDifferences(): void {
    const keys = [...new Set([...this.seen.keys(), ...this.files.keys()])];
    const differences = keys.flatMap((key) => this.differenceAt(key) ?? []);
    if (differences.length === 0) {
      removeNotice("other tab");
      return;
    }
    const more = differences.length - MOST_NAMES_SHOWN;
    const listed = differences.slice(0, MOST_NAMES_SHOWN).join(", ");
    const undoing = new Map(this.undoing);
    const culprit = this.hasFailedBefore ? "The browser, or another tab," : "Another tab";
    showNotice("other tab", {
      text: `${culprit} has ${listed}${more > 0 ? `, and ${more} more` : ""}. All tabs share their files.`,
      isProblem: true,
      action:
        undoing.size === 0 ? undefined : { label: "Undo", perform: () => this.commit(undoing) },
      onClose: () => this.acknowledge(keys),
    });
  }

  private differenceAt(key: string): string | null {
    const [name, date] = this.seen.get(key) ?? [];
    const file = this.files.get(key);
    if (file === undefined) {
      return `removed ${name}`;
    }
    if (name === undefined) {
      return `opened ${file.name}`;
    }
    return date === (file.date ?? 0) ? null : `changed ${name}`;
  }
}
