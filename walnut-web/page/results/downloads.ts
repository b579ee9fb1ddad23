// The buttons that save what a command has defined.

import { button, download, element } from "../dom";
import { messageOf } from "../errors";
import { AUTOMATA, decoded, RESULTS, recognizable, SYSTEMS, WORDS } from "../files/folders";
import type { Home, Language, Setting } from "../messages";
import type { Report } from "../report";
import { performAlone } from "../workers";

const LANGUAGES: [label: string, Language][] = [
  ["C", "c"],
  ["Rust", "rs"],
];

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
  const library = [...setting.home].filter(([path]) => !isResult(path));
  return { name, isWord, setting: { ...setting, home: new Map(library) } };
}

export function downloadsOf(
  report: Report,
  definition: Definition,
  stop: AbortSignal,
): HTMLElement {
  const { name, isWord, setting } = definition;
  const problem = element("p", "problem");
  problem.setAttribute("role", "alert");

  const operand = isWord ? name : `$${name}`;
  const parameters = report.arguments.length === 0 ? "" : `(${report.arguments.join(", ")})`;
  const saveChecker = (language: Language, withMain: boolean) => () => {
    const called = (named: string) => {
      const item = `${named}${parameters}: ${operand}`;
      const { origin } = report;
      return performAlone({ kind: "checker", setting, item, language, withMain, origin }, stop);
    };
    // The head of the file says how to build it under this name.
    const save = async (named: string) => download(`${named}.${language}`, await called(named));
    const lower = name.toLowerCase();
    // The language may have taken the name, as Rust has `match`.
    return save(lower).catch(() => save(`walnut_${lower}`));
  };
  const saver = (label: string, title: string, save: () => Promise<void>) => {
    const made = button("small", label, async (self) => {
      if (self.hasAttribute("aria-busy")) {
        return;
      }
      self.setAttribute("aria-busy", "true");
      problem.textContent = "";
      await save().catch((error: unknown) => {
        problem.textContent = messageOf(error);
      });
      self.removeAttribute("aria-busy");
    });
    made.title = title;
    return made;
  };

  const folder = isWord ? WORDS : AUTOMATA;
  const saveFile = async () => {
    const text = decoded(setting.home.get(`${folder}/${name}.txt`) ?? new Uint8Array());
    download(`${name}.txt`, recognizable(name, folder, text));
  };
  const actions = element("div", "actions", "Download");
  actions.append(saver("Walnut file", `For the folder ${folder}`, saveFile));
  for (const [label, language] of LANGUAGES) {
    actions.append(
      saver(
        `${label} checker`,
        "A function to call from your own code",
        saveChecker(language, false),
      ),
      saver(
        `${label} program`,
        "A command that answers for the numbers it is given",
        saveChecker(language, true),
      ),
    );
  }
  if (report.graphviz !== null) {
    const figure = () => performAlone({ kind: "figure", setting, item: operand }, stop);
    actions.append(
      saver("TikZ", "A figure for LaTeX", async () => download(`${name}.tikz`, await figure())),
    );
  }
  return element("div", "", actions, problem);
}

function isResult(path: string): boolean {
  return path.startsWith(`${RESULTS}/`);
}

/** For exports, matrices and the parts of a system among the `written` files; `null` if there are none. */
export function exportsOf(written: Home): HTMLElement | null {
  // Beside a definition, these are copies and logs.
  const isDefinition = [...written.keys()].some((path) => !isResult(path));
  const isCompanion = (path: string) =>
    isDefinition && /\.(txt|gv)$/.test(path) && !path.startsWith(`${SYSTEMS}/`);
  const exported = [...written].filter(([path]) => !isCompanion(path));
  const buttons = exported.map(([path, bytes]) => {
    const name = path.slice(path.indexOf("/") + 1);
    return button("small", name, () => download(name, bytes));
  });
  return buttons.length === 0 ? null : element("div", "actions", "Download", ...buttons);
}
