// What has happened to the user's script or files. It stays until it is closed or outdated, unlike
// the status of a run.

import { button, byId, element, labelled } from "./dom";

/** A notice replaces the one before on its topic. */
export type Topic =
  "script" | "script storage" | "opening" | "files" | "file storage" | "other tab" | "overwritten";

export interface Action {
  label: string;
  perform: () => void;
}

export interface Notice {
  text: string;
  isProblem?: boolean;
  action?: Action | undefined;
  onClose?: () => void;
}

const MOST_REMARKS_SHOWN = 4;

const shown = new Map<Topic, HTMLElement>();

export function showNotice(topic: Topic, { text, isProblem, action, onClose }: Notice): void {
  const notice = element("div", isProblem ? "notice warning" : "notice", element("p", "", text));
  const close = () => {
    removeNotice(topic);
    onClose?.();
    byId("button", "run").focus();
  };
  if (action !== undefined) {
    const act = () => {
      close();
      action.perform();
    };
    notice.append(button("small", action.label, act));
  }
  notice.append(labelled(button("small quiet", "×", close), "Dismiss"));
  removeNotice(topic);
  shown.set(topic, notice);
  byId("div", "notices").append(notice);
}

export function removeNotice(topic: Topic): void {
  shown.get(topic)?.remove();
  shown.delete(topic);
}

/** The first few `remarks`, and how many more there are. */
export function abridged(remarks: string[], separator = " "): string {
  const more = remarks.length - MOST_REMARKS_SHOWN;
  const first = remarks.slice(0, MOST_REMARKS_SHOWN);
  return [...first, ...(more > 0 ? [`(${more} more)`] : [])].join(separator);
}
