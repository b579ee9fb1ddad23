// The folders of a Walnut home, and which of them a file seems to belong in.

export const AUTOMATA = "Automata Library";
export const WORDS = "Word Automata Library";
export const SCRIPTS = "Command Files";
const SYSTEMS = "Custom Bases";
const MORPHISMS = "Morphism Library";
const TRANSDUCERS = "Transducer Library";
const MACROS = "Macro Library";
const COUNTS = "Count Library";

/** So much of a file tells what it is. */
const SAMPLE_CHARACTERS = 20_000;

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

/** Whether a line starts like a command, and one ends like a command. */
export function isScript(text: string): boolean {
  const content = withoutComments(text);
  return /^[ \t]*[a-z]+[ \t]+["“$A-Za-z]/m.test(content) && /[;:"”][ \t]*$/m.test(content);
}

export function pathOf(folder: string, name: string): string {
  // A library knows a thing by the name of its `.txt` file.
  const file = folder === SCRIPTS ? name : `${name.replace(/\.[^.]*$/, "")}.txt`;
  return `${folder}/${file}`;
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
