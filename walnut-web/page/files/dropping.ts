// Files that are dropped anywhere on the page. The editor would paste them, and the browser would
// leave the page to show them.

export function onDroppedFiles(listener: (files: File[]) => void): void {
  const intercept = (event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) {
      return;
    }
    event.preventDefault();
    event.stopPropagation();
    if (event.type === "drop") {
      listener([...event.dataTransfer.files]);
    }
  };
  addEventListener("dragover", intercept, { capture: true });
  addEventListener("drop", intercept, { capture: true });
}
