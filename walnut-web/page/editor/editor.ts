// The editor, with the badges and errors of the last run in place.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintKeymap, type Diagnostic as Mark, setDiagnostics } from "@codemirror/lint";
import { drawSelection, EditorView, keymap, lineNumbers } from "@codemirror/view";
import { badgeOf, type Diagnostic, type Report, SCRIPT } from "../report";
import { addBadge, badges, clearBadges } from "./badges";
import { highlighting } from "./highlighting";

export class Editor {
  private readonly view: EditorView;
  private marks: Mark[] = [];

  constructor(parent: HTMLElement, text: string, onChange: () => void) {
    // The page runs the script on this key.
    const keys = defaultKeymap.filter((binding) => binding.key !== "Mod-Enter");
    this.view = new EditorView({
      parent,
      doc: text,
      extensions: [
        lineNumbers(),
        history(),
        drawSelection(),
        bracketMatching(),
        highlighting,
        badges,
        keymap.of([...keys, ...historyKeymap, ...lintKeymap]),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": "Script" }),
        EditorView.updateListener.of((update) => update.docChanged && onChange()),
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  set text(text: string) {
    const changes = { from: 0, to: this.view.state.doc.length, insert: text };
    this.view.dispatch({ changes, selection: { anchor: 0 }, scrollIntoView: true });
    this.clearReports();
  }

  clearReports(): void {
    this.marks = [];
    this.view.dispatch(setDiagnostics(this.view.state, []), { effects: clearBadges.of(null) });
  }

  /** The report must be of the text as it is now. */
  showReport(report: Report): void {
    const badge = badgeOf(report);
    if (badge !== null && report.place?.file === SCRIPT) {
      const position = this.line(report.place.lastLine).to;
      this.view.dispatch({ effects: addBadge.of({ position, badge }) });
    }
    const marks = report.diagnostics.flatMap((diagnostic) => this.markOf(diagnostic) ?? []);
    if (marks.length > 0) {
      this.marks.push(...marks);
      this.view.dispatch(setDiagnostics(this.view.state, this.marks));
    }
  }

  /** Puts the cursor at the start of a line, counted from 1. */
  goTo(line: number): void {
    this.view.dispatch({ selection: { anchor: this.line(line).from }, scrollIntoView: true });
    this.view.focus();
  }

  private line(number: number): { from: number; to: number; text: string } {
    const text = this.view.state.doc;
    return text.line(Math.min(number, text.lines));
  }

  private markOf({ place, severity, message, hint }: Diagnostic): Mark | null {
    if (place?.file !== SCRIPT) {
      return null;
    }
    const line = this.line(place.line);
    // The editor counts UTF-16 units.
    const after = (points: number) => line.from + [...line.text].slice(0, points).join("").length;
    return {
      from: after(place.column - 1),
      to: after(place.column - 1 + place.width),
      severity: severity === "note" ? "info" : severity,
      message: hint === null ? message : `${message}\nHint: ${hint}`,
    };
  }
}
