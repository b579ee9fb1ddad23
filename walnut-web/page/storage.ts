// The user's scripts, in this browser. A later page must still read these keys.

import { isExample } from "./examples";

const TEXT = "walnut.script";
/** A JSON list of the scripts that something else has replaced, the latest first. */
const SHELF = "walnut.earlier-scripts";
const MOST_SHELVED = 20;

/** That of this tab, or else the one that was edited last. */
export function savedText(): string | null {
  try {
    return sessionStorage.getItem(TEXT) ?? localStorage.getItem(TEXT);
  } catch {
    return null;
  }
}

/** Returns whether the browser has taken it. */
export function saveText(text: string): boolean {
  try {
    const latest = localStorage.getItem(TEXT);
    // What this tab has not written itself may be all that is left of another tab.
    if (latest !== null && latest !== sessionStorage.getItem(TEXT)) {
      shelve(latest);
    }
    sessionStorage.setItem(TEXT, text);
    localStorage.setItem(TEXT, text);
    return true;
  } catch {
    return false;
  }
}

/** Call when the tab closes. A duplicate of this tab takes our text for its own, and replaces it. */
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
