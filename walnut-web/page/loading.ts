// Fetches the prover once, so that the page then needs no network.

import { messageOf } from "./errors";

export interface Prover {
  module: WebAssembly.Module;
  /** The address of a worker's code in memory. */
  worker: string;
}

let loading: Promise<Prover> | null = null;

/** After a failure, which says its cause in a sentence, the next call tries again. */
export function loadProver(): Promise<Prover> {
  loading ??= load().catch((error: unknown) => {
    loading = null;
    const isFile = location.protocol === "file:";
    const cause = isFile ? "the page needs a web server, of any kind" : messageOf(error);
    throw new Error(`The prover could not be loaded: ${cause.replace(/\.$/, "")}.`);
  });
  return loading;
}

async function load(): Promise<Prover> {
  const [module, code] = await Promise.all([
    bytesOf("walnut.wasm").then(WebAssembly.compile),
    bytesOf("worker.js"),
  ]);
  return { module, worker: URL.createObjectURL(new Blob([code], { type: "text/javascript" })) };
}

async function bytesOf(file: string): Promise<ArrayBuffer> {
  const response = await fetch(file);
  if (!response.ok) {
    throw new Error(`${file} gave the status ${response.status}`);
  }
  return response.arrayBuffer();
}
