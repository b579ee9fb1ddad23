// The zip of a run: the home as it was before, so that the script replays, and what it wrote.

import { strToU8, zipSync } from "fflate";
import { decoded, RESULTS, SCRIPTS } from "../files/folders";
import type { OpenedFiles } from "../files/opened";
import { DEFINED, NOT_RUN } from "../files/reading";
import type { Bytes, Home } from "../messages";
import { type Diagnostic, type Report, SCRIPT } from "../report";
import { exampleFiles } from "../scripts/examples";

export interface RunRecord {
  script: string;
  /** The files that the run began with. */
  before: Home;
  /** The paths that it has read. */
  read: Set<string>;
  /** What it has written. */
  written: Home;
  reports: Report[];
  /** Why it has not reached the end of the script, or else empty. */
  ending: string;
}

/** `text` is that of the editor now. Without a `run`, the zip is a home that is ready for one. */
export function archiveOf(text: string, opened: OpenedFiles, run?: RunRecord): Bytes {
  const { script, before, read, written, reports, ending } = run ?? notYetRun(text, opened);
  const inputs = new Map(before);
  const name = makeRoom(inputs, read, script);
  const files: Home = new Map([[`${SCRIPTS}/${name}`, bytesOf(script)], ...inputs]);
  for (const [path, bytes] of written) {
    files.set(path.startsWith(`${RESULTS}/`) ? path : `${DEFINED}/${path}`, bytes);
  }
  const transcript = reports.map((report) => transcriptOf(report, name));
  files.set("output.txt", bytesOf([...transcript, ending].join("\n")));
  files.set("README.txt", bytesOf(readme(name)));

  if (text !== script) {
    files.set(`${NOT_RUN}/script.txt`, bytesOf(text));
  }
  const used = new Set(before.values());
  for (const file of opened.all().filter(({ bytes }) => !used.has(bytes))) {
    files.set(`${NOT_RUN}/${file.folder}/${file.name}`, file.bytes);
  }
  return zipSync(Object.fromEntries(files), { level: 1 }).slice();
}

function notYetRun(script: string, opened: OpenedFiles): RunRecord {
  const examples = [...exampleFiles()].filter(([path]) => script.includes(path));
  const before = new Map([...examples, ...opened.home()]);
  // For all that is known, it loads any of them.
  const read = new Set(before.keys());
  return {
    script,
    before,
    read,
    written: new Map(),
    reports: [],
    ending: "It has not been run.\n",
  };
}

/**
 * Gives the file name for the script. An opened `script.txt` moves aside, unless the script has
 * loaded it under that name.
 */
function makeRoom(inputs: Home, read: Set<string>, script: string): string {
  // Some disks ignore case.
  const holderOf = (name: string) =>
    [...inputs].find(([path]) => path.toLowerCase() === `${SCRIPTS}/${name}`.toLowerCase());
  const freeName = (stem: string) => {
    let name = `${stem}.txt`;
    for (let copy = 2; holderOf(name) !== undefined; copy++) {
      name = `${stem}${copy}.txt`;
    }
    return name;
  };
  const [path, bytes] = holderOf("script.txt") ?? [];
  if (path !== undefined && bytes !== undefined) {
    if (read.has(path)) {
      return freeName("main");
    }
    inputs.delete(path);
    if (decoded(bytes) !== script) {
      inputs.set(`${SCRIPTS}/${freeName("script_as_opened")}`, bytes);
    }
  }
  return "script.txt";
}

function readme(script: string): string {
  return `This folder is a Walnut home as it was before the run. To run the script again:

    walnut --home-dir . --session-dir again ${script}

That writes only into the new folder again/. Delete it before the next run, which would start from what it holds.

output.txt has what the script printed, ${DEFINED}/ what it defined, and ${RESULTS}/ its pictures and exports.
Any later edits, and any files that were not part of the run, are in ${NOT_RUN}/.
`;
}

function transcriptOf({ command, diagnostics, output }: Report, script: string): string {
  const typed = command.text === "" ? "" : `[Walnut]$ ${command.text};\n`;
  return typed + diagnostics.map((found) => diagnosticText(found, script)).join("") + output;
}

function diagnosticText(
  { severity, message, place, excerpt, hint }: Diagnostic,
  script: string,
): string {
  const file = place?.file === SCRIPT ? script : place?.file;
  const lines = [
    `${severity}: ${message}`,
    place && `--> ${file}:${place.line}:${place.column}`,
    excerpt,
    hint && `hint: ${hint}`,
  ];
  return lines.map((line) => (line ? `${line}\n` : "")).join("");
}

function bytesOf(text: string): Bytes {
  return strToU8(text).slice();
}
