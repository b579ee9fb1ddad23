// What the prover may ask of its worker. `src/host.rs` declares the same methods.

import type { Viz } from "@viz-js/viz";
import type { Home, News } from "../messages";

/** With more, Graphviz can take minutes. */
const MOST_ARROWS = 200;

export class Surroundings {
  /** What the prover said last, if it has met a fault of its own. */
  panic: string | null = null;

  constructor(
    private readonly home: Home,
    private readonly viz: Viz,
    private readonly tell: (news: News) => void,
  ) {}

  milliseconds(): number {
    return performance.now();
  }

  progress(activity: string, states: number): void {
    this.tell({ kind: "progress", activity, states });
  }

  started(json: string): void {
    this.tell({ kind: "started", command: JSON.parse(json) });
  }

  report(json: string): void {
    this.tell({ kind: "report", report: JSON.parse(json) });
  }

  panicked(message: string): void {
    this.panic = message;
  }

  length(path: string): number | undefined {
    return this.home.get(path)?.length;
  }

  read(path: string): Uint8Array | undefined {
    this.tell({ kind: "read", path });
    return this.home.get(path);
  }

  /** `view` looks into the prover's memory, and is valid only during this call. */
  write(path: string, view: Uint8Array): void {
    const bytes = view.slice();
    this.home.set(path, bytes);
    this.tell({ kind: "file", path, bytes });
  }

  remove(path: string): void {
    if (this.home.delete(path)) {
      this.tell({ kind: "file", path, bytes: null });
    }
  }

  list(folder: string): string[] {
    const start = `${folder}/`;
    const paths = [...this.home.keys()].filter((path) => path.startsWith(start));
    return paths.map((path) => path.slice(start.length));
  }

  graphviz(format: string, source: string): string | undefined {
    // Here Graphviz cannot be stopped, so a tangle is left to the prover's own layout.
    if (source.split("->").length > MOST_ARROWS) {
      return undefined;
    }
    try {
      return this.viz.renderString(source, { format });
    } catch {
      return undefined;
    }
  }
}
