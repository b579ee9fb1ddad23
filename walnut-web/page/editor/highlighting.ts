// Colours for scripts. This only guesses at their structure; the prover has the last word.

import {
  HighlightStyle,
  StreamLanguage,
  type StringStream,
  syntaxHighlighting,
} from "@codemirror/language";
import { tags } from "@lezer/highlight";

interface State {
  /** Whether the keyword of the command has been read. */
  isInCommand: boolean;
  isInQuotes: boolean;
}

const QUOTE = /["“”]/;
const NAME = /[A-Za-z]\w*/;

/** The tokens inside quotes, each before those that it could be mistaken for. */
const PREDICATE_TOKENS: [RegExp, string][] = [
  [/\?\w+/, "typeName"],
  [/[$#][A-Za-z]\w*/, "labelName"],
  [/[ui]\d+::[A-Z]+/, "number"],
  [/(?:min|max)(?=\s*[({])|sum(?=\s*\{)/, "keyword"],
  [/(?:if|abs|and|or|xor|digitsum|sqrt|root)(?=\s*\()/, "keyword"],
  [/[AEI∀∃]/, "keyword"],
  [/\.?[A-Za-z]\w*(?=\s*\[)/, "className"],
  [NAME, "variableName"],
  [/@?(?:0x[\da-fA-F_]+|0[ob][\d_]+|\d[\d_]*)/, "number"],
  [/<=>|=>|[~&|^`¬∧∨⇒⇔]/, "keyword"],
];

function inQuotes(stream: StringStream, state: State): string | null {
  if (stream.sol() && stream.match(/\s*# .*/)) {
    return "comment";
  }
  // A missing quote costs one command.
  if (stream.match(/;\s*$/)) {
    state.isInQuotes = false;
    state.isInCommand = false;
    return null;
  }
  const found = PREDICATE_TOKENS.find(([pattern]) => stream.match(pattern));
  if (found === undefined) {
    stream.next();
  }
  return found?.[1] ?? null;
}

function token(stream: StringStream, state: State): string | null {
  if (stream.match(QUOTE)) {
    state.isInQuotes = !state.isInQuotes;
    return "string";
  }
  if (state.isInQuotes) {
    return inQuotes(stream, state);
  }
  if (stream.match(/#.*/) || (!state.isInCommand && stream.match(/\/\/.*/))) {
    return "comment";
  }
  if (stream.match(/[;:]/)) {
    state.isInCommand = false;
    return null;
  }
  if (!state.isInCommand && stream.match(NAME)) {
    state.isInCommand = true;
    return "heading";
  }
  if (stream.match(/[ml]sd_\w+/)) {
    return "typeName";
  }
  // A range of a table, such as `n=0..10`.
  if (stream.match(/[A-Za-z]\w*(?=\s*=\s*-?\d+\s*\.\.)/)) {
    return "variableName";
  }
  if (stream.match(/\$?[A-Za-z]\w*/)) {
    return "labelName";
  }
  if (stream.match(/\d+/)) {
    return "number";
  }
  stream.next();
  return null;
}

const language = StreamLanguage.define<State>({
  startState: () => ({ isInCommand: false, isInQuotes: false }),
  token,
  languageData: { commentTokens: { line: "#" } },
});

const style = HighlightStyle.define([
  { tag: tags.heading, class: "token-command" },
  { tag: tags.keyword, class: "token-logic" },
  { tag: tags.comment, class: "token-comment" },
  { tag: tags.labelName, class: "token-name" },
  { tag: [tags.className, tags.typeName], class: "token-word" },
  { tag: [tags.number, tags.string], class: "token-literal" },
]);

export const highlighting = [language, syntaxHighlighting(style)];
