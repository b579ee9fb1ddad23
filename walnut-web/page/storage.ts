// The user's scripts, in this browser. A later page must still read these keys.

const TEXT = "walnut.script";
/** The scripts that an example, a link or a file has replaced, as a JSON list, the latest first. */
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
    sessionStorage.setItem(TEXT, text);
    localStorage.setItem(TEXT, text);
    return true;
  } catch {
    return false;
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

/** Returns whether the browser has taken it. */
export function shelve(text: string): boolean {
  const texts = [text, ...shelved().filter((other) => other !== text)];
  try {
    localStorage.setItem(SHELF, JSON.stringify(texts.slice(0, MOST_SHELVED)));
    return true;
  } catch {
    return false;
  }
}
