// The user's scripts, in this browser. A later page must still read these keys.

import { isExample } from "./examples";

const TEXT = "walnut.script";
/** The scripts that an example, a link, a file or another tab has replaced, as a JSON list, the latest first. */
const SHELF = "walnut.earlier-scripts";
const MOST_SHELVED = 20;

/** What this tab has last read or written there. Any other text is that of another tab. */
let knownText: string | null = null;

/** That of this tab, or else the one that was edited last. */
export function savedText(): string | null {
  try {
    knownText = sessionStorage.getItem(TEXT) ?? localStorage.getItem(TEXT);
  } catch {
    // Then saving says so.
  }
  return knownText;
}

/** Returns whether the browser has taken it. */
export function saveText(text: string): boolean {
  try {
    const latest = localStorage.getItem(TEXT);
    if (latest !== null && latest !== knownText) {
      shelve(latest);
    }
    sessionStorage.setItem(TEXT, text);
    localStorage.setItem(TEXT, text);
    knownText = text;
    return true;
  } catch {
    return false;
  }
}

/** Call when the tab closes. If another tab has saved its text since, ours would be lost. */
export function rescue(text: string): void {
  try {
    if (localStorage.getItem(TEXT) !== text) {
      shelve(text);
    }
  } catch {
    // Saving has said so.
  }
}

/** Makes a menu keep its choice over a reload. */
export function remember(menu: HTMLSelectElement): void {
  const key = `walnut.${menu.id}`;
  try {
    const saved = localStorage.getItem(key);
    menu.value = [...menu.options].find((option) => option.value === saved)?.value ?? menu.value;
    menu.addEventListener("change", () => localStorage.setItem(key, menu.value));
  } catch {
    // Then the default serves.
  }
}

export function shelved(): string[] {
  try {
    const texts: unknown = JSON.parse(localStorage.getItem(SHELF) ?? "[]");
    return Array.isArray(texts) ? texts.filter((text) => typeof text === "string") : [];
  } catch {
    return [];
  }
}

export function isWorthKeeping(text: string): boolean {
  return text.trim() !== "" && !isExample(text);
}

/** Returns false if the text is worth keeping, and the browser has not taken it. */
export function shelve(text: string): boolean {
  if (!isWorthKeeping(text)) {
    return true;
  }
  const texts = [text, ...shelved().filter((other) => other !== text)];
  try {
    localStorage.setItem(SHELF, JSON.stringify(texts.slice(0, MOST_SHELVED)));
    return true;
  } catch {
    return false;
  }
}
