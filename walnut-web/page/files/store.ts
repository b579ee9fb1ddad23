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
    const files = await getMany<OpenedFile>(keys, database);
    listener(new Map(keys.map((key, index) => [key, files[index]])));
  });
}
