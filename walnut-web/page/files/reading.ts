// Reads the files that the user chooses or drops.

import { unzipSync } from "fflate";
import type { Bytes } from "../messages";
import { KINDS } from "./folders";

const MOST_MEGABYTES = 200;
const MOST_BYTES = MOST_MEGABYTES * 2 ** 20;
/** A file of a home, which may lie in one more folder. */
const PATH_IN_HOME = /^(?:[^/]+\/)?([^/]+)\/([^./][^/]*)$/;

// In a zip of ours, these folders are no part of the home that the script has run in.
export const DEFINED = "Defined";
export const NOT_RUN = "Not run";

export interface Arrival {
  name: string;
  bytes: Bytes;
  /** That of a home, if it came in one. */
  folder?: string;
}

export interface Contents {
  arrivals: Arrival[];
  /** The names of the user's files that a zip has outside its home. */
  notRun: string[];
}

/** A zip gives the files of the home in it. An error says what is wrong with "it". */
export async function contentsOf(file: File): Promise<Contents> {
  checkSize(file.size);
  const bytes = new Uint8Array(await file.arrayBuffer());
  return /\.zip$/i.test(file.name)
    ? unpacked(bytes)
    : { arrivals: [{ name: file.name, bytes }], notRun: [] };
}

function checkSize(bytes: number): void {
  if (bytes > MOST_BYTES) {
    throw new Error(`it is larger than ${MOST_MEGABYTES} MB`);
  }
}

function unpacked(zip: Bytes): Contents {
  let total = 0;
  const notRun: string[] = [];
  const files = unzipSync(zip, {
    filter: ({ name, originalSize }) => {
      if (name.startsWith(`${NOT_RUN}/`) && !name.endsWith("/")) {
        notRun.push(name.slice(name.lastIndexOf("/") + 1));
      }
      const folder = PATH_IN_HOME.exec(name)?.[1] ?? "";
      const isWanted = KINDS.has(folder) && ![DEFINED, NOT_RUN].includes(name.split("/")[0] ?? "");
      total += isWanted ? originalSize : 0;
      checkSize(total);
      return isWanted;
    },
  });
  const arrivals = Object.entries(files).map(([path, bytes]) => {
    const [, folder = "", name = ""] = PATH_IN_HOME.exec(path) ?? [];
    return { name, folder, bytes: bytes.slice() };
  });
  if (arrivals.length === 0) {
    throw new Error("it holds no Walnut home, so unpack it and open the files in it");
  }
  return { arrivals, notRun };
}
