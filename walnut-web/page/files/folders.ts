// The folders of a Walnut home, and which of them a file seems to belong in.

import { asScript } from "../scripts/transcript";

export const AUTOMATA = "Automata Library";
export const WORDS = "Word Automata Library";
export const SCRIPTS = "Command Files";
export const RESULTS = "Result";
export const SYSTEMS = "Custom Bases";
const MORPHISMS = "Morphism Library";
const TRANSDUCERS = "Transducer Library";
const MACROS = "Macro Library";
const COUNTS = "Count Library";

/** So much of a file tells what it is. */
const SAMPLE_CHARACTERS = 20_000;

/** A file with so many digits, and fewer letters, holds terms. */
const FEWEST_DIGITS_OF_TERMS = 10;

/** What a browser adds to the name of a second download, as in `W (1).txt`. */
const COPY_NUMBER = / ?\(\d+\)$/;

/** What each folder holds. */
export const KINDS = new Map([
  [WORDS, "a word"],
  [AUTOMATA, "a predicate"],
  [SYSTEMS, "part of a number system"],
  [MORPHISMS, "a morphism"],
  [TRANSDUCERS, "a transducer"],
  [MACROS, "a macro"],
  [COUNTS, "a count"],
  [SCRIPTS, "a script or terms"],
]);

/** A guess, which the user can correct: Walnut's files do not say what they are. */
export function folderFor(name: string, text: string): string {
  const content = withoutComments(text);
  const stated = [WORDS, AUTOMATA].find((folder) => text.trimEnd().endsWith(statementOf(folder)));
  if (stated !== undefined) {
    return stated;
  }
  if (isScript(text)) {
    return SCRIPTS;
  }
  if (/^[ml]sd_/.test(name)) {
    return SYSTEMS;
  }
  if (/^count \d/.test(content)) {
    return COUNTS;
  }
  if (/^(true|false)$/i.test(content)) {
    return AUTOMATA;
  }
  if (/^(\??[ml]sd|\{).*\n\s*\d+\s*(-?\d+)?\s*$/m.test(content)) {
    if (/->.*\//.test(content)) {
      return TRANSDUCERS;
    }
    // By custom a word has a capital. An output other than 0 and 1 is a letter.
    const hasLetters = /^[ \t]*\d+[ \t]+(-\d+|[2-9]|\d\d+)[ \t]*$/m.test(content);
    return /^[A-Z]/.test(name) || hasLetters ? WORDS : AUTOMATA;
  }
  if (content.includes("->")) {
    return MORPHISMS;
  }
  return /%\d/.test(content) ? MACROS : SCRIPTS;
}

/** A comment that says what a file is. */
function statementOf(folder: string): string {
  return `# This is ${KINDS.get(folder)}.`;
}

/** The text of a predicate or word to download, with a last line if the guess would be wrong. */
export function recognizable(name: string, folder: string, text: string): string {
  return folderFor(name, text) === folder ? text : `${text}\n${statementOf(folder)}\n`;
}

/** A heading such as `n a(n):` looks much like a command, but numbers follow it. */
export function isScript(text: string): boolean {
  const code = withoutComments(asScript(text.slice(0, SAMPLE_CHARACTERS))).replace(
    /(^|\s)\/\/.*/g,
    "",
  );
  const content = code.replace(/["“][^"”]*["”]/g, '"');
  const isOfTheOeis = /^%S /m.test(content);
  const startsCommand = /^[ \t]*(\[.*\][ \t]*)?[a-z]+([ \t]+["$A-Za-z]|;)/m.test(content);
  const endsCommand = /^[ \t]*[^\s\d].*(;|"|::|"[ \t]*:)[ \t]*$|^[ \t]*"(;|$)/m.test(content);
  // These commands may have many digits.
  const rest = content.replace(/^.*(\b(ost|values|test) \S+ [[\d]|").*$/gm, "");
  const digits = rest.replace(/\D/g, "").length;
  const letters = rest.replace(/[^A-Za-z]/g, "").length;
  const hasTerms = isOfTheOeis || (digits >= FEWEST_DIGITS_OF_TERMS && digits >= letters);
  return startsCommand && endsCommand && !hasTerms;
}

/** Whether a script can write this as the name of a word or the like. */
export function isName(text: string): boolean {
  return /^[A-Za-z][\w~]*$/.test(text);
}

/** The name by which a script knows a file. `W.bak` and `W (1).txt` are both the word `W`. */
export function nameInScripts(folder: string, file: string): string {
  return folder === SCRIPTS ? file : stemOf(file);
}

export function stemOf(file: string): string {
  return file.replace(/\.[^.]*$/, "").replace(COPY_NUMBER, "");
}

export function pathOf(folder: string, file: string): string {
  return `${folder}/${nameInScripts(folder, file)}${folder === SCRIPTS ? "" : ".txt"}`;
}

/** For the guess and for the editor. The prover reads the bytes itself. */
export function decoded(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) {
    return new TextDecoder("utf-16le").decode(bytes);
  }
  if (bytes[0] === 0xfe && bytes[1] === 0xff) {
    return new TextDecoder("utf-16be").decode(bytes);
  }
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

function withoutComments(text: string): string {
  const code = text.replace(/(^|\s)#.*/g, "").trim();
  return code.slice(0, SAMPLE_CHARACTERS).replace(/\r\n?/g, "\n");
}
