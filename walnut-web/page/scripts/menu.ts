// The menu of examples and of the user's earlier scripts.

import { button, byId, element, labelled } from "../dom";
import { EXAMPLES } from "./examples";
import { type Draft, drafts, removeFromShelf } from "./shelf";

const TITLE_CHARACTERS = 200;

const dialog = byId("dialog", "examples-dialog");
const dateFormat = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

type OnChoice = (script: string, draft: Draft | null) => void;

/** `current` is the text of the editor, which is not an earlier script. */
export function showMenu(current: string, onChoice: OnChoice): void {
  const choice = (title: string, script: string, draft: Draft | null) =>
    button("choice", title, () => {
      dialog.close();
      onChoice(script, draft);
    });
  const examples = EXAMPLES.map(({ title, script }) =>
    element("li", "", choice(title, script, null)),
  );
  const earlier = drafts().filter(({ text }) => text !== current);
  const rows = earlier.map((draft) => {
    const title = draft.text.trim().slice(0, TITLE_CHARACTERS);
    return rowOf(draft, choice(title, draft.text, draft));
  });
  byId("ul", "example-list").replaceChildren(...examples);
  byId("ul", "shelf-list").replaceChildren(...rows);
  byId("h2", "shelf-title").hidden = earlier.length === 0;
  dialog.showModal();
}

/** A script that has been removed can still be chosen, until the menu is closed. */
function rowOf(draft: Draft, choice: HTMLElement): HTMLElement {
  const date = draft.date === null ? "" : dateFormat.format(draft.date);
  const row = element("li", "", choice, element("time", "", date));
  const remove = button("small", "Remove", () => {
    removeFromShelf(draft.text);
    row.classList.add("removed");
    remove.replaceWith(element("span", "", "Removed. Choose it to get it back."));
    choice.focus();
  });
  row.append(labelled(remove, `Remove ${choice.textContent}`));
  return row;
}
