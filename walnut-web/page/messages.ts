// What the page and a worker say to each other.

import type { Report } from "./report";

export type Bytes = Uint8Array<ArrayBuffer>;
/** A Walnut home: the bytes of each path, such as `Automata Library/same.txt`. */
export type Home = Map<string, Bytes>;
export type Translation = "c" | "rs" | "tikz";

export interface Setting {
  module: WebAssembly.Module;
  home: Home;
  maxMemory: number;
}

export type Job =
  | { kind: "run"; setting: Setting; script: string }
  | { kind: "translate"; setting: Setting; item: string; extension: Translation }
  | { kind: "draw"; source: string };

export type News =
  | { kind: "report"; report: Report }
  | { kind: "progress"; activity: string; states: number }
  | { kind: "read"; path: string }
  /** Without bytes, the file has been removed. */
  | { kind: "file"; path: string; bytes: Bytes | null };

export type Ending = { kind: "done"; text: string } | { kind: "failed"; message: string };
