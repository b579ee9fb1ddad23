// What the prover says of a command. `src/report.rs` writes it.

/** The file name under which the prover knows the editor's text. */
export const SCRIPT = "<script>";

export interface Command {
  /** As it was written. It is empty if the report is about text that is no command. */
  text: string;
  /** Where it starts. */
  place: Place | null;
}

export interface Report {
  command: Command;
  name: string | null;
  arguments: string[];
  verdict: boolean | null;
  states: number | null;
  seconds: number;
  output: string;
  /** The source of a picture, if there is an automaton that is small enough. */
  graphviz: string | null;
  /** Why its automaton has no picture. */
  obstacleToPicture: string | null;
  /** What `plot` has drawn, as an SVG. */
  plot: string | null;
  origin: Origin;
  diagnostics: Diagnostic[];
}

/** What a result rests on. */
export interface Origin {
  commands: string[];
  /** Paths in the home. */
  files: string[];
}

export interface Diagnostic {
  severity: "note" | "warning" | "error";
  isOverBudget: boolean;
  message: string;
  hint: string | null;
  /** The line that it concerns, and carets under the place. */
  excerpt: string | null;
  /** The path in the home whose absence is the cause. */
  missingFile: string | null;
  place: (Place & { width: number }) | null;
}

/** Counted from 1. Columns and widths count code points. */
export interface Place {
  file: string;
  line: number;
  column: number;
}

/** A command's outcome in a word or two. */
export interface Badge {
  kind: "true" | "false" | "error" | "size" | "running";
  text: string;
}

export function hasFailed(report: Report): boolean {
  return report.diagnostics.some((diagnostic) => diagnostic.severity === "error");
}

export function badgeOf(report: Report): Badge | null {
  if (report.verdict === false) {
    return { kind: "false", text: "FALSE" };
  }
  if (hasFailed(report)) {
    return { kind: "error", text: "error" };
  }
  if (report.verdict === true) {
    return { kind: "true", text: "TRUE" };
  }
  return report.states === null ? null : { kind: "size", text: counted(report.states, "state") };
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function timeText(seconds: number): string {
  return seconds < 1 ? `${Math.ceil(seconds * 1000)} ms` : `${seconds.toFixed(1)} s`;
}
