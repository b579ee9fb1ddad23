// The outcome of each command, at the end of its line.

import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import { element } from "../dom";
import type { Badge } from "../report";

export const addBadge = StateEffect.define<{ position: number; badge: Badge }>();
export const clearBadges = StateEffect.define<null>();

export function badgeElement(badge: Badge): HTMLElement {
  return element("span", `badge ${badge.kind}`, badge.text);
}

class BadgeWidget extends WidgetType {
  constructor(private readonly badge: Badge) {
    super();
  }

  toDOM(): HTMLElement {
    return badgeElement(this.badge);
  }
}

export const badges = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(before, transaction) {
    // After any edit, a TRUE could stand beside a statement that has not been proved.
    let shown = transaction.docChanged ? Decoration.none : before;
    for (const effect of transaction.effects) {
      if (effect.is(clearBadges)) {
        shown = Decoration.none;
      } else if (effect.is(addBadge)) {
        // The side keeps several badges of one line in order.
        const widget = new BadgeWidget(effect.value.badge);
        const badge = Decoration.widget({ widget, side: 1 + shown.size });
        shown = shown.update({ add: [badge.range(effect.value.position)] });
      }
    }
    return shown;
  },
  provide: (field) => EditorView.decorations.from(field),
});
