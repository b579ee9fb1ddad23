// The page's side of its workers.

import { loadProver } from "./loading";
import type { Ending, Job, News, Order } from "./messages";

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
  const prover = await loadProver();
  const worker = new Worker(prover.worker);
  try {
    return await perform(worker, { module: prover.module, job }, [stop], onNews);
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

  private async drawNow(source: string, stop: AbortSignal): Promise<string> {
    const { module, worker } = await loadProver();
    const stops = [stop, this.closing, AbortSignal.timeout(PATIENCE)];
    throwIfAborted(stops);
    this.worker ??= new Worker(worker);
    return perform(this.worker, { module, job: { kind: "draw", source } }, stops);
  }

  private endWorker(): void {
    this.worker?.terminate();
    this.worker = null;
  }
}

function throwIfAborted(stops: AbortSignal[]): void {
  stops.find((stop) => stop.aborted)?.throwIfAborted();
}

/** Any of the `stops` ends the wait, though not the worker. */
function perform(
  worker: Worker,
  order: Order,
  stops: AbortSignal[],
  onNews?: (news: News) => void,
): Promise<string> {
  return new Promise((resolve, reject) => {
    throwIfAborted(stops);
    for (const stop of stops) {
      stop.addEventListener("abort", () => reject(stop.reason));
    }
    worker.onerror = () => reject(new Error("The prover could not be started. Reload the page."));
    worker.onmessage = ({ data }: MessageEvent<News | Ending>) => {
      if (data.kind === "done") {
        resolve(data.text);
      } else if (data.kind === "failed") {
        reject(new Error(data.message));
      } else if (!stops.some((stop) => stop.aborted)) {
        onNews?.(data);
      }
    };
    worker.postMessage(order);
  });
}
