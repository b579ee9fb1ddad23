// One command with what it has to say.

import { button, element } from "../dom";
import { badgeElement } from "../editor/badges";
import type { Action } from "../notices";
import {
  type Badge,
  badgeOf,
  type Command,
  type Diagnostic,
  type Report,
  timeText,
} from "../report";
import type { Places } from "./places";

/** More would make the page slow. The download has all of it. */
const MOST_CHARACTERS_SHOWN = 20_000;

export function cardOf(report: Report, places: Places): HTMLElement {
  const badge = badgeOf(report);
  const card = element("li", `card ${badge?.kind ?? ""}`);
  if (report.command.place !== null) {
    card.append(headOf(report.command, badge, report.seconds, places));
  }
  card.append(...report.diagnostics.map((found) => diagnosticOf(found, report.command, places)));
  // The badge has the verdict.
  const verdictLine = /^(TRUE|FALSE)$\n/m;
  const output = report.verdict === null ? report.output : report.output.replace(verdictLine, "");
  if (output !== "") {
    card.append(element("pre", "output", abridged(output)));
  }
  return card;
}

export function headOf(
  command: Command,
  badge: Badge | null,
  seconds: number,
  places: Places,
): HTMLElement {
  const time = element("span", "time", timeText(seconds));
  const remarks = element("div", "remarks", places.ofCommand(command) ?? "", time);
  if (badge !== null) {
    remarks.prepend(badgeElement(badge));
  }
  return element("div", "head", element("pre", "command", abridged(command.text)), remarks);
}

/** Its message and its hint may wrap, but carets must stay under their place. */
function diagnosticOf(diagnostic: Diagnostic, command: Command, places: Places): HTMLElement {
  const { severity, message, hint, excerpt, place } = diagnostic;
  const sentence = element("p", "", `${severity}: ${message}`);
  const isOnFirstLine = place?.file === command.place?.file && place?.line === command.place?.line;
  if (!isOnFirstLine) {
    sentence.append(" ", places.ofCause(diagnostic) ?? "");
  }
  const box = element("div", `diagnostic ${severity}`, sentence);
  if (excerpt !== null) {
    box.append(element("pre", "", excerpt));
  }
  if (hint !== null) {
    box.append(element("p", "", `hint: ${hint}`));
  }
  return box;
}

/** A `fact` that may explain an error, and what the user can do about it. */
export function offerOf(fact: string, { label, perform }: Action): HTMLElement {
  return element("p", "origin", `${fact} `, button("small", label, perform));
}

/** For what ends a run early. */
export function noticeOf(text: string, head?: HTMLElement): HTMLElement {
  return element("li", "card error", head ?? "", element("p", "problem", text));
}

function abridged(text: string): string {
  if (text.length <= MOST_CHARACTERS_SHOWN) {
    return text;
  }
  return `${text.slice(0, MOST_CHARACTERS_SHOWN)}\n… "Download all" has the rest.`;
}
