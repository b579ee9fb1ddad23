// Commands after a prompt, each with what it printed, as the manual and papers show them.

export const PROMPT = "[Walnut]$ ";

export interface Exchange {
  /** It is empty for the text before the first prompt. */
  command: string;
  output: string[];
}

export function exchangesOf(transcript: string): Exchange[] {
  let last: Exchange = { command: "", output: [] };
  const exchanges = [last];
  for (const line of transcript.trimEnd().split(/\r\n?|\n/)) {
    if (line.trimStart().startsWith(PROMPT)) {
      last = { command: line.trimStart().slice(PROMPT.length), output: [] };
      exchanges.push(last);
    } else if (last.output.length === 0 && isUnfinished(last.command)) {
      last.command += `\n${line}`;
    } else {
      last.output.push(line);
    }
  }
  return exchanges;
}

function isUnfinished(command: string): boolean {
  const outsideQuotes = command.replace(/["“][^"”]*(["”]|$)/g, "");
  return command !== "" && !/[;:]/.test(outsideQuotes);
}

/** The commands of a transcript, with all else as comments. Other text stays as it is. */
export function asScript(text: string): string {
  const exchanges = exchangesOf(text);
  if (exchanges.length === 1) {
    return text;
  }
  const linesOf = ({ command, output }: Exchange) => [
    ...(command === "" ? [] : [command]),
    ...output.map((line) => (line.trim() === "" ? "" : `# ${line}`)),
  ];
  return `${exchanges.flatMap(linesOf).join("\n")}\n`;
}
