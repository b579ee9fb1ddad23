// The picture of an automaton, in its card.

import { button, download, element } from "../dom";
import type { Painter } from "../workers";

/** A larger picture can be read only at its full size, so it waits to be asked for. */
const MOST_STATES_SHOWN = 12;

export function pictureOf(
  source: string,
  states: number,
  name: string,
  painter: Painter,
): HTMLElement {
  const summary = element("summary", "", "Picture");
  const body = element("div", "figure");
  const details = element("details", "picture", summary, body);
  let isAskedFor = false;

  details.addEventListener("toggle", async () => {
    if (!details.open || isAskedFor) {
      return;
    }
    isAskedFor = true;
    body.replaceChildren("Drawing…");
    try {
      body.replaceChildren(...drawn(await painter.draw(source), name));
    } catch {
      body.replaceChildren("The picture was not drawn. Close and open it to try again.");
      isAskedFor = false;
    }
  });
  details.open = states <= MOST_STATES_SHOWN;
  return details;
}

function drawn(svg: string, name: string): HTMLElement[] {
  // As an image, an SVG can run no script.
  const image = element("img", "");
  image.alt = `The states and transitions of ${name}`;
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  const frame = element("div", "frame", image);
  const zoom = button("small", "Full size", (self) => {
    self.textContent = frame.classList.toggle("full") ? "Fit" : "Full size";
  });
  const save = button("small", "Download SVG", () => download(`${name}.svg`, svg));
  image.addEventListener("load", () => {
    zoom.hidden = image.width > 0 && image.width >= image.naturalWidth;
  });
  return [frame, element("div", "actions", zoom, save)];
}
