// The menu of examples and of the user's earlier scripts.

import { button, byId, element } from "./dom";
import { EXAMPLES, type Example } from "./examples";
import { shelved } from "./storage";

const TITLE_CHARACTERS = 200;

export function showMenu(onChoice: (script: string) => void): void {
  const dialog = byId("dialog", "examples-dialog");
  const itemOf = ({ title, script }: Example) => {
    const choose = () => {
      dialog.close();
      onChoice(script);
    };
    return element("li", "", button("", title, choose));
  };
  const earlier = shelved().map((script) => ({
    title: script.trim().slice(0, TITLE_CHARACTERS),
    script,
  }));
  byId("ul", "example-list").replaceChildren(...EXAMPLES.map(itemOf));
  byId("ul", "shelf-list").replaceChildren(...earlier.map(itemOf));
  byId("h2", "shelf-title").hidden = earlier.length === 0;
  dialog.showModal();
}
