// The editor, with the badges and errors of the last run in place.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintKeymap, type Diagnostic as Mark, setDiagnostics } from "@codemirror/lint";
import { drawSelection, EditorView, keymap, lineNumbers } from "@codemirror/view";
import { badgeOf, type Diagnostic, type Place, type Report, SCRIPT } from "../report";
import { addBadges, badges, clearBadges, type PlacedBadge } from "./badges";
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

  /** The reports must be of the text as it is now. */
  showReports(reports: Report[]): void {
    const diagnostics = reports.flatMap((report) => report.diagnostics);
    this.marks.push(...diagnostics.flatMap((diagnostic) => this.markOf(diagnostic) ?? []));
    const effects = addBadges.of(reports.flatMap((report) => this.badgeAfter(report) ?? []));
    this.view.dispatch(setDiagnostics(this.view.state, this.marks), { effects });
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

  /** The position this many code points after a place. The editor counts UTF-16 units. */
  private position(place: Place, points = 0): number {
    const line = this.line(place.line);
    return line.from + [...line.text].slice(0, place.column - 1 + points).join("").length;
  }

  /** At the end of the line it could seem to be that of a later command, which has not run. */
  private badgeAfter(report: Report): PlacedBadge | null {
    const badge = badgeOf(report);
    if (badge === null || report.place?.file !== SCRIPT) {
      return null;
    }
    const text = this.view.state.doc;
    const end = Math.min(this.position(report.place) + report.command.length, text.length);
    const terminator = /^\s*(;|::?)/.exec(text.sliceString(end, text.lineAt(end).to));
    return { position: end + (terminator?.[0].length ?? 0), badge };
  }

  private markOf({ place, severity, message, hint }: Diagnostic): Mark | null {
    if (place?.file !== SCRIPT) {
      return null;
    }
    return {
      from: this.position(place),
      to: this.position(place, place.width),
      severity: severity === "note" ? "info" : severity,
      message: hint === null ? message : `${message}\nHint: ${hint}`,
    };
  }
}
