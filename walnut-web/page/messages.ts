// What the page and a worker say to each other.

import type { Command, Origin, Report } from "./report";

export type Bytes = Uint8Array<ArrayBuffer>;
/** A Walnut home: the bytes of each path, such as `Automata Library/same.txt`. */
export type Home = Map<string, Bytes>;
export type Language = "c" | "rs";

export interface Setting {
  home: Home;
  maxMemory: number;
}

export type Job =
  | { kind: "run"; setting: Setting; script: string }
  | {
      kind: "checker";
      setting: Setting;
      item: string;
      language: Language;
      withMain: boolean;
      origin: Origin;
    }
  | { kind: "figure"; setting: Setting; item: string }
  | { kind: "draw"; source: string };

/** What a worker is sent. */
export interface Order {
  module: WebAssembly.Module;
  job: Job;
}

export type News =
  | { kind: "started"; command: Command }
  | { kind: "report"; report: Report }
  | { kind: "progress"; activity: string; states: number }
  | { kind: "read"; path: string }
  /** Without bytes, the file has been removed. */
  | { kind: "file"; path: string; bytes: Bytes | null };

export type Ending = { kind: "done"; text: string } | { kind: "failed"; message: string };
