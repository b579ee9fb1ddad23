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

/** Every change gives a file a new date, and Undo brings the old one back. */
export function isSameVersion(first?: OpenedFile, second?: OpenedFile): boolean {
  return first?.name === second?.name && first?.date === second?.date;
}

/** Stores all of it or nothing, and tells the other tabs. Returns what the keys had before. */
export function storeChange(change: Change): Promise<Change> {
  const keys = [...change.keys()];
  for (const outdated of reads) {
    for (const key of keys) {
      outdated.add(key);
    }
  }
  return database("readwrite", async (store) => {
    const before = keys.map((key): IDBRequest<OpenedFile | undefined> => store.get(key));
    // The others are told once the write has begun, since it may end after this tab has gone.
    // Their reads wait for it.
    before[0]?.addEventListener("success", () => tabs.postMessage(keys));
    for (const [key, file] of change) {
      if (file === undefined) {
        store.delete(key);
      } else {
        store.put(file, key);
      }
    }
    await promisifyRequest(store.transaction);
    return new Map(keys.map((key, index) => [key, before[index]?.result]));
  });
}

/** The `listener` gets what the keys have now, which is what they had if the write has failed. */
export function onChangeElsewhere(listener: (change: Change) => void): void {
  tabs.addEventListener("message", async ({ data: keys }: MessageEvent<string[]>) => {
    const outdated = new Set<string>();
    reads.add(outdated);
    const files = await getMany<OpenedFile>(keys, database).finally(() => reads.delete(outdated));
    const read = keys.map((key, index) => [key, files[index]] as const);
    listener(new Map(read.filter(([key]) => !outdated.has(key))));
  });
}
