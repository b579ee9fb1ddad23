// The places that cards name. Those in the script follow their text through edits.

import { button, element } from "../dom";
import type { Editor } from "../editor/editor";
import type { Range } from "../editor/trail";
import type { Command, Diagnostic, Place } from "../report";

export class Places {
  private readonly links = new Map<HTMLButtonElement, Range>();

  constructor(private readonly editor: Editor) {}

  ofCommand(command: Command): HTMLElement | null {
    return this.linkTo(command.place, this.editor.rangeOf(command));
  }

  ofCause(diagnostic: Diagnostic): HTMLElement | null {
    return this.linkTo(diagnostic.place, this.editor.rangeOfCause(diagnostic));
  }

  /** Such as `line 3`, or `Command Files/lemmas.txt, line 3`. */
  textOf(command: Command): string {
    const range = this.editor.rangeOf(command);
    return range === null ? inFile(command.place) : inScript(this.editor.lineOf(range));
  }

  /** Call after an edit. */
  update(): void {
    for (const [link, range] of this.links) {
      this.label(link, range);
    }
  }

  private linkTo(place: Place | null, range: Range | null): HTMLElement | null {
    if (range === null) {
      return place && element("span", "line", inFile(place));
    }
    const link = button("line", "", () => this.editor.goTo(range));
    this.links.set(link, range);
    this.label(link, range);
    return link;
  }

  private label(link: HTMLButtonElement, range: Range): void {
    const line = this.editor.lineOf(range);
    if (link.textContent !== inScript(line)) {
      link.textContent = inScript(line);
      link.disabled = line === null;
    }
  }
}

function inScript(line: number | null): string {
  return line === null ? "a deleted line" : `line ${line}`;
}

function inFile(place: Place | null): string {
  return place === null ? "" : `${place.file}, line ${place.line}`;
}
