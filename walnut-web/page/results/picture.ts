// The picture of an automaton, in its card.

import { button, download, element } from "../dom";
import type { Painter } from "../workers";

const GAVE_UP =
  "Graphviz gave no picture in time. `export` with the format svg has a simpler layout.";

/** It is drawn when it is opened, and closing it gives that up. */
export function pictureOf(source: string, name: string, painter: Painter): HTMLDetailsElement {
  const summary = element("summary", "", "Picture");
  const body = element("div", "figure");
  const details = element("details", "picture", summary, body);
  let closing = new AbortController();
  let isDrawn = false;

  details.addEventListener("toggle", async () => {
    closing.abort();
    if (!details.open || isDrawn) {
      return;
    }
    closing = new AbortController();
    const stop = closing.signal;
    body.replaceChildren("Drawing… Close this to stop.");
    try {
      body.replaceChildren(...drawn(await painter.draw(source, stop), name));
      isDrawn = true;
    } catch {
      if (!stop.aborted) {
        body.replaceChildren(GAVE_UP);
      }
    }
  });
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
