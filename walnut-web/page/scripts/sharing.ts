// Gives and takes links to scripts.

import { byId } from "../dom";
import { fragmentOf, scriptIn } from "./links";

export function showLink(script: string): void {
  const link = new URL(location.href);
  link.hash = fragmentOf(script);
  const field = byId("input", "link");
  field.value = link.href;
  byId("dialog", "share-dialog").showModal();
  field.select();
  void copy(link.href);
}

async function copy(link: string): Promise<void> {
  const note = byId("p", "copied");
  try {
    await navigator.clipboard.writeText(link);
    note.textContent = "It has been copied.";
  } catch {
    note.textContent = "Copy it from here.";
  }
}

/** The script in the page's address. It is taken out, or a reload would undo later edits. */
export function takeSharedScript(): string | null {
  const script = scriptIn(location.hash);
  if (script !== null) {
    history.replaceState(null, "", location.pathname + location.search);
  }
  return script;
}
