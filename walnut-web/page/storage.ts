// The browser's storage, which may be full or switched off.

export type Area = "localStorage" | "sessionStorage";

export function stored(area: Area, key: string): string | null {
  try {
    return window[area].getItem(key);
  } catch {
    return null;
  }
}

/** `undefined` if there is none, or it is damaged. */
export function storedJson(area: Area, key: string): unknown {
  try {
    return JSON.parse(stored(area, key) ?? "");
  } catch {
    return undefined;
  }
}

export function storedKeys(area: Area): string[] {
  try {
    return Object.keys(window[area]);
  } catch {
    return [];
  }
}

/** `null` removes the key. Returns whether the browser has taken it. */
export function store(area: Area, key: string, value: string | null): boolean {
  try {
    if (value === null) {
      window[area].removeItem(key);
    } else {
      window[area].setItem(key, value);
    }
    return true;
  } catch {
    return false;
  }
}

/** Makes a menu keep its choice over a reload. */
export function remember(menu: HTMLSelectElement): void {
  const key = `walnut.${menu.id}`;
  const saved = stored("localStorage", key);
  menu.value = [...menu.options].find((option) => option.value === saved)?.value ?? menu.value;
  menu.addEventListener("change", () => store("localStorage", key, menu.value));
}
