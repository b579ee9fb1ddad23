// One picture in the whole window, to zoom and to move about in.

import { byId } from "../dom";

const ZOOM_STEP = 1.5;
/** Of the size at which Graphviz has drawn it. */
const LARGEST_SCALE = 4;
const LARGEST_FITTED_SCALE = 2;
/** A wheel that turns by so many pixels zooms by one step. */
const WHEEL_PIXELS_PER_STEP = 100;

const dialog = byId("dialog", "viewer");
const canvas = byId("div", "canvas");
const image = byId("img", "enlarged");
const percentage = byId("output", "zoom");

let natural = { width: 1, height: 1 };
let scale = 1;

/** It opens with all of the picture in view. */
export function showInViewer(picture: HTMLImageElement): void {
  natural = { width: picture.naturalWidth || 1, height: picture.naturalHeight || 1 };
  image.src = picture.src;
  image.alt = picture.alt;
  dialog.showModal();
  fit();
  canvas.focus();
}

function fittedScale(): number {
  // Rounding must not bring scroll bars.
  const across = (canvas.offsetWidth - 2) / natural.width;
  const down = (canvas.offsetHeight - 2) / natural.height;
  return Math.min(across, down, LARGEST_FITTED_SCALE);
}

function fit(): void {
  zoom(fittedScale() / scale);
}

/** The part of the picture at this `point` of the window stays there, by default the middle. */
function zoom(factor: number, point = middle()): void {
  const before = image.getBoundingClientRect();
  scale = Math.min(Math.max(scale * factor, Math.min(fittedScale(), 1)), LARGEST_SCALE);
  image.style.width = `${natural.width * scale}px`;
  image.style.height = `${natural.height * scale}px`;
  percentage.value = `${Math.round(scale * 100)}%`;
  const after = image.getBoundingClientRect();
  const growth = after.width / (before.width || 1);
  canvas.scrollBy(
    after.left + (point.x - before.left) * growth - point.x,
    after.top + (point.y - before.top) * growth - point.y,
  );
}

function middle(): { x: number; y: number } {
  const { left, top } = canvas.getBoundingClientRect();
  return { x: left + canvas.clientWidth / 2, y: top + canvas.clientHeight / 2 };
}

const zoomIn = () => zoom(ZOOM_STEP);
const zoomOut = () => zoom(1 / ZOOM_STEP);
const KEYS = new Map([
  ["+", zoomIn],
  ["=", zoomIn],
  ["-", zoomOut],
  ["0", fit],
]);

byId("button", "zoom-in").addEventListener("click", zoomIn);
byId("button", "zoom-out").addEventListener("click", zoomOut);
byId("button", "zoom-fit").addEventListener("click", fit);

dialog.addEventListener("keydown", (event) => {
  const action = KEYS.get(event.key);
  if (action !== undefined && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    action();
  } else if (event.key.startsWith("Arrow")) {
    // The browser scrolls what has the focus.
    canvas.focus();
  }
});

// A pinch on a touchpad arrives as a wheel with Ctrl too.
canvas.addEventListener("wheel", (event) => {
  if (event.ctrlKey || event.metaKey) {
    event.preventDefault();
    zoom(ZOOM_STEP ** (-event.deltaY / WHEEL_PIXELS_PER_STEP), event);
  }
});

canvas.addEventListener("pointermove", (event) => {
  if (event.pointerType === "mouse" && event.buttons === 1) {
    canvas.scrollBy(-event.movementX, -event.movementY);
  }
});
