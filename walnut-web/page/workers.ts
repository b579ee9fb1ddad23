// The page's side of its workers.

import type { Ending, Job, News } from "./messages";

/** In milliseconds. A graph that takes longer is a tangle in any layout. */
const PATIENCE = 20_000;

/**
 * Does a job in a worker of its own, and gives its text. Ending that worker is the only way to stop
 * the prover, and it gives all the memory back.
 */
export async function performAlone(
  job: Job,
  stop: AbortSignal,
  onNews?: (news: News) => void,
): Promise<string> {
  const worker = startWorker();
  try {
    return await perform(worker, job, stop, onNews);
  } finally {
    worker.terminate();
  }
}

/** Draws pictures one after another. They share a worker, since starting one takes longer. */
export class Painter {
  private worker: Worker | null = null;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly closing: AbortSignal) {
    closing.addEventListener("abort", () => this.endWorker());
  }

  /** An SVG of this Graphviz source. */
  draw(source: string, stop: AbortSignal): Promise<string> {
    const picture = this.queue.then(() => this.drawNow(source, stop));
    this.queue = picture.catch(() => this.endWorker());
    return picture;
  }

  private drawNow(source: string, stop: AbortSignal): Promise<string> {
    const anyStop = AbortSignal.any([stop, this.closing, AbortSignal.timeout(PATIENCE)]);
    anyStop.throwIfAborted();
    this.worker ??= startWorker();
    return perform(this.worker, { kind: "draw", source }, anyStop);
  }

  private endWorker(): void {
    this.worker?.terminate();
    this.worker = null;
  }
}

function startWorker(): Worker {
  return new Worker("worker.js");
}

function perform(
  worker: Worker,
  job: Job,
  stop: AbortSignal,
  onNews?: (news: News) => void,
): Promise<string> {
  return new Promise((resolve, reject) => {
    stop.throwIfAborted();
    stop.addEventListener("abort", () => reject(stop.reason));
    worker.onerror = () => reject(new Error("The prover could not be started. Reload the page."));
    worker.onmessage = ({ data }: MessageEvent<News | Ending>) => {
      if (data.kind === "done") {
        resolve(data.text);
      } else if (data.kind === "failed") {
        reject(new Error(data.message));
      } else if (!stop.aborted) {
        onNews?.(data);
      }
    };
    worker.postMessage(job);
  });
}
