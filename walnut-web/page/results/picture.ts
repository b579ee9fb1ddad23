// The picture of an automaton, in its card.

import { button, download, element } from "../dom";
import type { Painter } from "../workers";
import { showInViewer } from "./viewer";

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
  // Dragging it would look like dropping a file.
  image.draggable = false;
  const enlarge = () => showInViewer(image);
  image.addEventListener("click", enlarge);
  const save = button("small", "Download SVG", () => download(`${name}.svg`, svg));
  const actions = element("div", "actions", button("small", "Enlarge", enlarge), save);
  return [element("div", "frame", image), actions];
}
