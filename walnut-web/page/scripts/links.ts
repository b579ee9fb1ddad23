// A link holds a script in its fragment, which a browser sends to no server.

/** Links that people have sent must keep working. */
const KEY = "script";

/** Every run has Hofstadter's terms here, where no file of the user's can be. */
export const EXAMPLE_TERMS = "examples/hofstadter_terms.txt";

/** For a script that was written to run in `examples/hofstadter`. */
export function withExampleTerms(script: string): string {
  return script.replace('"terms.txt"', `"${EXAMPLE_TERMS}"`);
}

export function fragmentOf(script: string): string {
  return `#${new URLSearchParams({ [KEY]: script })}`;
}

export function scriptIn(fragment: string): string | null {
  return new URLSearchParams(fragment.slice(1)).get(KEY);
}
