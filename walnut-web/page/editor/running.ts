// Marks the command that is running, or that was when the run was stopped.

import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import type { Badge } from "../report";
import { badgeDecoration } from "./badges";
import type { Range } from "./trail";

export const setRunning = StateEffect.define<(Range & { badge: Badge }) | null>();

const unfinished = Decoration.mark({ class: "unfinished" });

export const running = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(before, transaction) {
    const effect = transaction.effects.findLast((given) => given.is(setRunning));
    if (effect === undefined) {
      return before.map(transaction.changes);
    }
    if (effect.value === null || effect.value.from === effect.value.to) {
      return Decoration.none;
    }
    const { from, to, badge } = effect.value;
    return Decoration.set([unfinished.range(from, to), badgeDecoration(badge).range(to)], true);
  },
  provide: (field) => EditorView.decorations.from(field),
});
