// Follows places in the text that was run, through the edits since then.

import { type ChangeDesc, ChangeSet, type Text } from "@codemirror/state";
import type { Command, Place } from "../report";

export interface Range {
  from: number;
  to: number;
}

const WORD_CHARACTER = /\w/;

export class Trail {
  private changes: ChangeDesc;
  private current: Text;

  constructor(private readonly original: Text) {
    this.changes = ChangeSet.empty(original.length).desc;
    this.current = original;
  }

  follow(changes: ChangeDesc, text: Text): void {
    this.changes = this.changes.composeDesc(changes);
    this.current = text;
  }

  /** In the text that was run. The width counts code points, and the editor UTF-16 units. */
  rangeAt({ line, column }: Place, width: number): Range {
    const { from, text } = this.original.line(Math.min(line, this.original.lines));
    const points = [...text];
    const after = (count: number) => from + points.slice(0, column - 1 + count).join("").length;
    return { from: after(0), to: after(width) };
  }

  /** With its terminator. */
  rangeOf(command: Command, place: Place): Range {
    const { from } = this.rangeAt(place, 0);
    const end = Math.min(from + command.text.length, this.original.length);
    const rest = this.original.sliceString(end, this.original.lineAt(end).to);
    return { from, to: end + (/^\s*(;|::?)/.exec(rest)?.[0].length ?? 0) };
  }

  /** What is left of a range now; `null` if all of it has been deleted. */
  moved({ from, to }: Range): Range | null {
    if (this.changes.touchesRange(from, to) === "cover") {
      return null;
    }
    const start = this.changes.mapPos(from, 1);
    const end = from === to ? start : this.changes.mapPos(to, -1);
    return start < end || from === to ? { from: start, to: end } : null;
  }

  /** The same, but `null` if its text has been edited, or a name in it has been made longer. */
  movedIntact(range: Range): Range | null {
    const now = this.moved(range);
    const isIntact = now && inContext(this.original, range) === inContext(this.current, now);
    return isIntact ? now : null;
  }
}

function inContext(text: Text, { from, to }: Range): string {
  const neighbours = [text.sliceString(Math.max(from - 1, 0), from), text.sliceString(to, to + 1)];
  const [before, after] = neighbours.map((side) => (WORD_CHARACTER.test(side) ? side : " "));
  return before + text.sliceString(from, to) + after;
}
