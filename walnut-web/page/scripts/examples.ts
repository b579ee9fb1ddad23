// The examples, from the easiest to the hardest.

import hofstadter from "../../../examples/hofstadter/proof.txt";
import hofstadterTerms from "../../../examples/hofstadter/terms.txt";
import abelian from "../../../examples/tribonacci_abelian.txt";
import complexity from "../../../examples/tribonacci_complexity.txt";
import type { Home } from "../messages";
import coins from "./examples/coins.txt";
import definitions from "./examples/definitions.txt";
import exponent from "./examples/exponent.txt";
import fibonacci from "./examples/fibonacci.txt";
import first from "./examples/first.txt";
import morphism from "./examples/morphism.txt";
import overlaps from "./examples/overlaps.txt";
import { EXAMPLE_TERMS, withExampleTerms } from "./links";

export interface Example {
  title: string;
  script: string;
}

export const FIRST_SCRIPT = first;

export const EXAMPLES: Example[] = [
  { title: "A first theorem", script: first },
  { title: "Coins, and the largest sum that they cannot pay", script: coins },
  { title: "Thue-Morse has no overlap", script: overlaps },
  { title: "A word of your own", script: morphism },
  { title: "Powers in the Fibonacci word", script: fibonacci },
  { title: "A critical exponent, exactly", script: exponent },
  { title: "Catalan numbers, Beatty sequences and images", script: definitions },
  { title: "Guess and prove Hofstadter's G", script: withExampleTerms(hofstadter) },
  { title: "Tribonacci has 2n+1 factors of length n", script: complexity },
  { title: "The abelian complexity of Tribonacci (some seconds)", script: abelian },
];

/** What the examples read. */
export function exampleFiles(): Home {
  return new Map([[EXAMPLE_TERMS, new TextEncoder().encode(hofstadterTerms)]]);
}

export function isExample(script: string): boolean {
  return EXAMPLES.some((example) => example.script === script);
}
