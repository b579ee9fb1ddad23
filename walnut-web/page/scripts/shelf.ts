// All the user's scripts in this browser. Only the user removes one. A later page must still read
// these keys.

import { store, stored, storedJson, storedKeys } from "../storage";
import { isExample } from "./examples";

/** The text that was edited last, which a new tab shows. A tab keeps its own under the same key. */
export const LATEST = "walnut.script";
/** Each line of drafts has a key of its own that starts so, since tabs write at the same time. */
const DRAFT = "walnut.draft.";
/** A JSON list of scripts without dates, the latest first. It is read, but never added to. */
const UNDATED = "walnut.earlier-scripts";

export interface Draft {
  /** That of its line; `null` if it is undated. */
  key: string | null;
  text: string;
  /** When it was last edited, in milliseconds since 1970. */
  date: number | null;
}

export function isWorthKeeping(text: string): boolean {
  return text.trim() !== "" && !isExample(text);
}

export function newLineKey(): string {
  return DRAFT + crypto.getRandomValues(new Uint32Array(2)).join("-");
}

export function draftAt(key: string): Draft | null {
  const { text, date } = Object(storedJson("localStorage", key));
  const isDraft = typeof text === "string";
  return isDraft ? { key, text, date: typeof date === "number" ? date : null } : null;
}

/** Returns whether the browser has taken it. */
export function putDraft(key: string, text: string, date: number | null): boolean {
  return store("localStorage", key, JSON.stringify({ text, date }));
}

function undatedTexts(): string[] {
  const texts = storedJson("localStorage", UNDATED);
  return Array.isArray(texts) ? texts.filter((text) => typeof text === "string") : [];
}

/** The latest first, and each text once. */
export function drafts(): Draft[] {
  const keys = storedKeys("localStorage").filter((key) => key.startsWith(DRAFT));
  const all = keys.flatMap((key) => draftAt(key) ?? []);
  all.sort((first, second) => (second.date ?? 0) - (first.date ?? 0));
  all.push(...undatedTexts().map((text) => ({ key: null, text, date: null })));
  const seen = new Set<string>();
  return all.filter(({ text }) => !seen.has(text) && seen.add(text));
}

/** Adds the text unless it is there, or not worth keeping. Returns false if that fails. */
export function shelve(text: string, date: number | null): boolean {
  const isSafe = !isWorthKeeping(text) || drafts().some((draft) => draft.text === text);
  return isSafe || putDraft(newLineKey(), text, date);
}

export function removeFromShelf(text: string): void {
  for (const key of storedKeys("localStorage")) {
    if (key.startsWith(DRAFT) && draftAt(key)?.text === text) {
      store("localStorage", key, null);
    }
  }
  const undated = undatedTexts();
  if (undated.includes(text)) {
    store("localStorage", UNDATED, JSON.stringify(undated.filter((other) => other !== text)));
  }
  if (stored("localStorage", LATEST) === text) {
    store("localStorage", LATEST, null);
  }
}
