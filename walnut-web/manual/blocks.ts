// The script that a block of the manual stands for.

import { withExampleTerms } from "../page/scripts/links";
import { type Exchange, exchangesOf } from "../page/scripts/transcript";

/** The blocks of one document, each of which may use what the earlier ones define. */
export class Blocks {
  private readonly earlier: Exchange[] = [];

  /** `null` if the block has no command of Walnut's. */
  scriptOf(block: string): string | null {
    const typed = exchangesOf(block).filter(({ command }) => command !== "");
    if (typed.length === 0) {
      return null;
    }
    const commands = typed.map(({ command }) => command).join("\n");
    const needed = this.definitionsFor(commands);
    this.earlier.push(...typed);
    const opening = ["# From earlier in the manual:", ...needed, "", ""].join("\n");
    return withExampleTerms(`${needed.length === 0 ? "" : opening}${commands}\n`);
  }

  private definitionsFor(commands: string): string[] {
    const needed: string[] = [];
    for (const exchange of this.earlier.toReversed()) {
      const name = nameDefinedBy(exchange);
      const use = new RegExp(`(\\b|_)${name}\\b`);
      if (name !== null && [commands, ...needed].some((text) => use.test(text))) {
        needed.unshift(exchange.command);
      }
    }
    return needed;
  }
}

/** A definition prints nothing, or a line that starts with its name. */
function nameDefinedBy({ command, output }: Exchange): string | null {
  const name = /^\w+ \$?(\w+)/.exec(command)?.[1];
  const isNamed = (line: string) => line.split(/[(:]/)[0] === name;
  return name !== undefined && (output.length === 0 || output.some(isNamed)) ? name : null;
}
