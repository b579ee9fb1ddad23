// The buttons that save what a command has defined.

import { button, download, element } from "../dom";
import { messageOf } from "../errors";
import { AUTOMATA, WORDS } from "../files/folders";
import type { Home, Setting, Translation } from "../messages";
import type { Report } from "../report";
import { performAlone } from "../workers";

const RESULTS = "Result/";

/** A predicate or a word, and the files as they were when it was defined. */
export interface Definition {
  name: string;
  isWord: boolean;
  setting: Setting;
}

/** `written` has the files that the command of this report has written. */
export function definitionOf(report: Report, written: Home, setting: Setting): Definition | null {
  const { name } = report;
  const isWord = written.has(`${WORDS}/${name}.txt`);
  const isAutomaton = isWord || written.has(`${AUTOMATA}/${name}.txt`);
  if (name === null || report.verdict !== null || !isAutomaton) {
    return null;
  }
  // A later command may give the name another meaning.
  const library = [...setting.home].filter(([path]) => !path.startsWith(RESULTS));
  return { name, isWord, setting: { ...setting, home: new Map(library) } };
}

export function downloadsOf(
  report: Report,
  definition: Definition,
  stop: AbortSignal,
): HTMLElement {
  const { name, isWord, setting } = definition;
  const problem = element("p", "problem");
  problem.role = "alert";

  const translated = (extension: Translation, item: string) =>
    performAlone({ kind: "translate", setting, item, extension }, stop);
  const operand = isWord ? name : `$${name}`;
  const parameters = report.arguments.length === 0 ? "" : `(${report.arguments.join(", ")})`;
  const called = (own: string) => `${own.toLowerCase()}${parameters}: ${operand}`;
  // The language may have taken the name, as Rust has `match`.
  const checker = (extension: Translation) =>
    translated(extension, called(name)).catch(() =>
      translated(extension, called(`walnut_${name}`)),
    );
  const translator = (label: string, extension: Translation, make: typeof checker) =>
    button("small", label, async (self) => {
      if (self.ariaBusy === "true") {
        return;
      }
      self.ariaBusy = "true";
      problem.textContent = "";
      try {
        download(`${name}.${extension}`, await make(extension));
      } catch (error) {
        problem.textContent = messageOf(error);
      }
      self.ariaBusy = "false";
    });

  const file = setting.home.get(`${isWord ? WORDS : AUTOMATA}/${name}.txt`) ?? "";
  const actions = element(
    "div",
    "actions",
    "Download",
    button("small", "Walnut file", () => download(`${name}.txt`, file)),
    translator("C checker", "c", checker),
    translator("Rust checker", "rs", checker),
  );
  if (report.graphviz !== null) {
    actions.append(translator("TikZ", "tikz", () => translated("tikz", operand)));
  }
  return element("div", "", actions, problem);
}

/** For exports and matrices among the `written` files; `null` if there are none. */
export function exportsOf(written: Home): HTMLElement | null {
  // Beside a definition, these are copies and logs.
  const isDefinition = [...written.keys()].some((path) => !path.startsWith(RESULTS));
  const isCompanion = (path: string) => isDefinition && /\.(txt|gv)$/.test(path);
  const exported = [...written].filter(([path]) => !isCompanion(path));
  const buttons = exported.map(([path, bytes]) => {
    const name = path.slice(RESULTS.length);
    return button("small", name, () => download(name, bytes));
  });
  return buttons.length === 0 ? null : element("div", "actions", "Download", ...buttons);
}
