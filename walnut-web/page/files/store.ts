// The opened files in this browser's storage, which all its tabs share like terminals in one home.

import { createStore, entries, getMany, promisifyRequest } from "idb-keyval";
import type { Bytes } from "../messages";

/** As it is stored. A later page must still read this. */
export interface OpenedFile {
  name: string;
  folder: string;
  /** Whether the folder is the user's choice and not our guess. */
  isChosen: boolean;
  bytes: Bytes;
  /** When it was opened or changed, in milliseconds since 1970. An earlier page stored none. */
  date?: number;
}

/** The file under each key. A key says nothing, and an earlier page used the name. */
export type Files = Map<string, OpenedFile>;
/** What each key is to have. */
export type Change = Map<string, OpenedFile | undefined>;

const database = createStore("walnut", "files");
const tabs = new BroadcastChannel("walnut.files");
/** For each read that is under way, the keys that this tab has changed since it began. */
const reads = new Set<Set<string>>();

/** Without storage there are none, and opening a file says so. */
export async function storedFiles(): Promise<Files> {
  try {
    return new Map(await entries<string, OpenedFile>(database));
  } catch {
    return new Map();
  }
}

/** Stores all of it or nothing, and tells the other tabs. */
export async function storeChange(change: Change): Promise<void> {
  for (const outdated of reads) {
    for (const key of change.keys()) {
      outdated.add(key);
    }
  }
  await database("readwrite", (store) => {
    for (const [key, file] of change) {
      if (file === undefined) {
        store.delete(key);
      } else {
        store.put(file, key);
      }
    }
    return promisifyRequest(store.transaction);
  });
  tabs.postMessage([...change.keys()]);
}

export function onChangeElsewhere(listener: (change: Change) => void): void {
  tabs.addEventListener("message", async ({ data: keys }: MessageEvent<string[]>) => {
    const outdated = new Set<string>();
    reads.add(outdated);
    const files = await getMany<OpenedFile>(keys, database).finally(() => reads.delete(outdated));
    const read = keys.map((key, index) => [key, files[index]] as const);
    const change = new Map(read.filter(([key]) => !outdated.has(key)));
    if (change.size > 0) {
      listener(change);
    }
  });
}
