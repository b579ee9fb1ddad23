// The picture of an automaton, or a plot, in its card.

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
      const svg = await painter.draw(source, stop);
      body.replaceChildren(...drawn(svg, name, `The states and transitions of ${name}`));
      isDrawn = true;
    } catch {
      if (!stop.aborted) {
        body.replaceChildren(GAVE_UP);
      }
    }
  });
  return details;
}

export function plotOf(svg: string, command: string): HTMLElement {
  const figure = element("div", "figure", ...drawn(svg, "plot", `The drawing of ${command}`));
  return element("div", "picture", figure);
}

function drawn(svg: string, name: string, description: string): HTMLElement[] {
  // As an image, an SVG can run no script.
  const image = element("img", "");
  image.alt = description;
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  // Dragging it would look like dropping a file.
  image.draggable = false;
  const enlarge = () => showInViewer(image);
  image.addEventListener("click", enlarge);
  const save = button("small", "Download SVG", () => download(`${name}.svg`, svg));
  const actions = element("div", "actions", button("small", "Enlarge", enlarge), save);
  return [element("div", "frame", image), actions];
}
