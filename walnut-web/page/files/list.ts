// The list of opened files above the editor.

import { button, byId, element, labelled } from "../dom";
import { counted } from "../report";
import { isName, KINDS, nameInScripts, pathOf, SCRIPTS } from "./folders";
import type { Files, OpenedFile } from "./store";

export interface Controls {
  /** Also makes it the one that counts among those of its name. */
  alter(key: string, to: Partial<OpenedFile>): void;
  remove(keys: string[]): void;
  edit(file: OpenedFile): void;
}

const list = byId("ul", "files");

/** `inUse` has the file that counts at each path. */
export function showFiles(files: Files, inUse: Files, controls: Controls): void {
  const sorted = [...files].sort(([, first], [, second]) => first.name.localeCompare(second.name));
  const rows = sorted.map(([key, file]) => {
    const winner = inUse.get(pathOf(file.folder, file.name)) ?? file;
    return rowOf(key, file, winner, controls);
  });
  if (files.size > 1) {
    const removeAll = button("small", "Remove all", () => controls.remove([...files.keys()]));
    rows.unshift(element("li", "", element("span", "", counted(files.size, "file")), removeAll));
  }
  const hadFocus = list.contains(document.activeElement);
  const focusedId = document.activeElement?.id ?? "";
  list.replaceChildren(...rows);
  if (hadFocus) {
    (document.getElementById(focusedId) ?? list).focus();
  }
}

function rowOf(key: string, file: OpenedFile, winner: OpenedFile, controls: Controls): HTMLElement {
  const kind = element("select", "");
  kind.append(...[...KINDS].map(([folder, noun]) => new Option(noun, folder)));
  kind.id = `kind of ${key}`;
  kind.value = file.folder;
  kind.addEventListener("change", () =>
    controls.alter(key, { folder: kind.value, isChosen: true }),
  );
  const label = element("label", "", element("code", "", file.name), " is ", kind);
  const row = element("li", "", label);
  const control = (verb: string, onClick: () => void) =>
    labelled(button("small", verb, onClick), `${verb} ${file.name}`);

  const called = nameInScripts(file.folder, file.name);
  if (winner !== file) {
    label.append(element("span", "remark", ` not in use, since ${winner.name} is ${called}`));
    row.append(control("Use", () => controls.alter(key, {})));
  } else if (file.folder === SCRIPTS) {
    row.append(control("Edit", () => controls.edit(file)));
  } else if (!isName(called)) {
    label.append(
      element("span", "remark", " no script can name it: rename it to letters, digits and _"),
    );
  } else if (file.name !== `${called}.txt`) {
    label.append(element("span", "remark", ` called ${called}`));
  }
  const rename = () => {
    const name = prompt(`A new name for ${file.name}`, file.name)?.replace(/[/\\]/g, "").trim();
    if (name) {
      controls.alter(key, { name, isChosen: true });
    }
  };
  row.append(
    control("Rename", rename),
    control("Remove", () => controls.remove([key])),
  );
  return row;
}
