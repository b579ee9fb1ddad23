// Small helpers for the document. Text goes in as text nodes only, never as markup.

type Tag = keyof HTMLElementTagNameMap;

/** How long a download has to start, in milliseconds. */
const DOWNLOAD_GRACE = 60_000;

export function byId<T extends Tag>(tag: T, id: string): HTMLElementTagNameMap[T] {
  const found = document.querySelector<HTMLElementTagNameMap[T]>(`${tag}#${id}`);
  if (found === null) {
    throw new Error(`the page lacks ${tag}#${id}`);
  }
  return found;
}

export function element<T extends Tag>(
  tag: T,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[T] {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

export function button(
  className: string,
  content: Node | string,
  onClick: (self: HTMLButtonElement) => void,
): HTMLButtonElement {
  const made = element("button", className, content);
  made.type = "button";
  made.addEventListener("click", () => onClick(made));
  return made;
}

/** Gives a control the name that a screen reader says. */
export function labelled<T extends HTMLElement>(control: T, label: string): T {
  control.setAttribute("aria-label", label);
  return control;
}

export function download(name: string, content: BlobPart): void {
  const link = element("a", "");
  link.href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_GRACE);
}

/** Shows a line above the results, which a screen reader reads out. */
export function showStatus(text: string): void {
  byId("p", "status").textContent = text;
}
