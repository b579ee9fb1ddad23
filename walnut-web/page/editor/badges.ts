// The outcome of each command, just after it.

import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import { element } from "../dom";
import type { Badge } from "../report";

export interface PlacedBadge {
  position: number;
  badge: Badge;
}

export const addBadges = StateEffect.define<PlacedBadge[]>();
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

export function badgeDecoration(badge: Badge): Decoration {
  return Decoration.widget({ widget: new BadgeWidget(badge), side: 1 });
}

export const badges = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(before, transaction) {
    // After any edit, a TRUE could stand beside a statement that has not been proved.
    let shown = transaction.docChanged ? Decoration.none : before;
    for (const effect of transaction.effects) {
      if (effect.is(clearBadges)) {
        shown = Decoration.none;
      } else if (effect.is(addBadges)) {
        const add = effect.value.map(({ position, badge }) =>
          badgeDecoration(badge).range(position),
        );
        shown = shown.update({ add, sort: true });
      }
    }
    return shown;
  },
  provide: (field) => EditorView.decorations.from(field),
});
