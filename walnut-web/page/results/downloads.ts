// The buttons that save what a command has defined.

import { button, download, element } from "../dom";
import { messageOf } from "../errors";
import { AUTOMATA, WORDS } from "../files/folders";
import type { Home, Setting, Translation } from "../messages";
import type { Report } from "../report";
import { performAlone } from "../workers";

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
  const library = [...setting.home].filter(([path]) => !path.startsWith("Result/"));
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

  const translator = (label: string, extension: Translation, item: string) =>
    button("small", label, async (self) => {
      if (self.ariaBusy === "true") {
        return;
      }
      self.ariaBusy = "true";
      problem.textContent = "";
      try {
        const text = await performAlone({ kind: "translate", setting, item, extension }, stop);
        download(`${name}.${extension}`, text);
      } catch (error) {
        problem.textContent = messageOf(error);
      }
      self.ariaBusy = "false";
    });

  const operand = isWord ? name : `$${name}`;
  const parameters = report.arguments.join(", ");
  const checker = parameters === "" ? operand : `${name}(${parameters}): ${operand}`;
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
    actions.append(translator("TikZ", "tikz", operand));
  }
  return element("div", "", actions, problem);
}
