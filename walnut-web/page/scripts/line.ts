// This tab's line of drafts. Each edit overwrites its one entry on the shelf.

import { store, stored } from "../storage";
import {
  type Draft,
  draftAt,
  drafts,
  isWorthKeeping,
  LATEST,
  newLineKey,
  putDraft,
  shelve,
} from "./shelf";

/** Where this tab notes the key of its line. */
const OWN_KEY = "walnut.line";

/** An edit that takes away so many characters, and more than it leaves, begins a new line. */
const FEWEST_LOST_CHARACTERS = 20;

export class Line {
  private key = stored("sessionStorage", OWN_KEY);
  /** What this tab has last written to its entry, or found there. */
  private written = stored("sessionStorage", LATEST);

  /** That of this tab, or else the one that was edited last. */
  initialText(fallback: string): string {
    const text = this.written ?? stored("localStorage", LATEST) ?? drafts()[0]?.text ?? fallback;
    // From now on, nothing that happens in another tab changes it.
    store("sessionStorage", LATEST, text);
    if (this.written === null) {
      this.moveTo(drafts().find((draft) => draft.text === text) ?? null);
    }
    return text;
  }

  /** Shelves the text unless it is stored already. Returns whether it will outlive this tab. */
  rescue(text: string): boolean {
    return stored("localStorage", LATEST) === text || shelve(text, Date.now());
  }

  /** Later edits continue the line of this draft, or else begin a new one. */
  moveTo(draft: Draft | null): void {
    this.setKey(draft?.key ?? null);
    this.written = draft?.text ?? null;
  }

  /** Returns whether the text will outlive this tab. */
  save(text: string): boolean {
    store("sessionStorage", LATEST, text);
    const before = stored("localStorage", LATEST);
    // An earlier page kept its text there and nowhere else.
    const mayOverwrite = before === null || before === this.written || shelve(before, null);
    const isKept = !isWorthKeeping(text) || this.write(text);
    if (mayOverwrite && isKept && !store("localStorage", LATEST, text)) {
      // There is no room for a second copy, so a new tab takes the latest draft.
      store("localStorage", LATEST, null);
    }
    return isKept;
  }

  private write(text: string): boolean {
    // Another tab may have the same key. Whichever of the two edits second branches off.
    const draft = this.key === null ? null : draftAt(this.key);
    const isOwn = draft !== null && draft.text === this.written;
    if (isOwn && draft.text === text) {
      return true;
    }
    const key = (isOwn && !isReplacement(draft.text, text) ? draft.key : null) ?? newLineKey();
    if (!putDraft(key, text, Date.now())) {
      return false;
    }
    this.setKey(key);
    this.written = text;
    return true;
  }

  private setKey(key: string | null): void {
    this.key = key;
    store("sessionStorage", OWN_KEY, key);
  }
}

/** Whether `after` is another script, as when the user has selected all and pasted. */
function isReplacement(before: string, after: string): boolean {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  while (start < shorter && before[start] === after[start]) {
    start++;
  }
  let end = 0;
  while (start + end < shorter && before.at(-1 - end) === after.at(-1 - end)) {
    end++;
  }
  const lost = before.length - start - end;
  return lost >= FEWEST_LOST_CHARACTERS && lost > start + end;
}
