// One command with what it has to say.

import { button, element } from "../dom";
import { badgeElement } from "../editor/badges";
import { badgeOf, type Diagnostic, type Report, SCRIPT, timeText } from "../report";

/** More would make the page slow. The download has all of it. */
const MOST_CHARACTERS_SHOWN = 20_000;

export function cardOf(report: Report, goTo: (line: number) => void): HTMLElement {
  const badge = badgeOf(report);
  const card = element("li", `card ${badge?.kind ?? ""}`);
  if (report.place !== null) {
    const { file, line } = report.place;
    const place =
      file === SCRIPT
        ? button("line", `line ${line}`, () => goTo(line))
        : element("span", "line", `${file}, line ${line}`);
    const time = element("span", "time", timeText(report.seconds));
    const remarks = element("div", "remarks", place, time);
    if (badge !== null) {
      remarks.prepend(badgeElement(badge));
    }
    card.append(
      element("div", "head", element("pre", "command", abridged(report.command)), remarks),
    );
  }
  card.append(...report.diagnostics.map(diagnosticOf));
  // The badge has the verdict.
  const verdictLine = /^(TRUE|FALSE)$\n/m;
  const output = report.verdict === null ? report.output : report.output.replace(verdictLine, "");
  if (output !== "") {
    card.append(element("pre", "output", abridged(output)));
  }
  return card;
}

/** Its message and its hint may wrap, but carets must stay under their place. */
function diagnosticOf({ severity, message, hint, text }: Diagnostic): HTMLElement {
  const box = element("div", `diagnostic ${severity}`, element("p", "", `${severity}: ${message}`));
  const place = text.slice(message.length).replace(/\n *= hint: .*$/s, "");
  box.append(element("pre", "", place.slice(1)));
  if (hint !== null) {
    box.append(element("p", "", `hint: ${hint}`));
  }
  return box;
}

/** For what ends a run early. */
export function noticeOf(text: string): HTMLElement {
  return element("li", "card error", element("p", "problem", text));
}

function abridged(text: string): string {
  if (text.length <= MOST_CHARACTERS_SHOWN) {
    return text;
  }
  return `${text.slice(0, MOST_CHARACTERS_SHOWN)}\n… "Download all" has the rest.`;
}
