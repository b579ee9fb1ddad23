// The editor, with the badges and errors of the last run in place.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintKeymap, type Diagnostic as Mark, setDiagnostics } from "@codemirror/lint";
import { Compartment } from "@codemirror/state";
import { drawSelection, EditorView, keymap, lineNumbers, type ViewUpdate } from "@codemirror/view";
import { type Badge, badgeOf, type Command, type Diagnostic, type Report, SCRIPT } from "../report";
import { asScript } from "../scripts/transcript";
import { addBadges, badges, clearBadges, type PlacedBadge } from "./badges";
import { highlighting } from "./highlighting";
import { running, setRunning } from "./running";
import { type Range, Trail } from "./trail";

const undoing = new Compartment();

/** Its ranges are those of the text that was run, which `trail` follows through later edits. */
export class Editor {
  private readonly view: EditorView;
  private trail: Trail;
  private marks: Mark[] = [];

  constructor(
    parent: HTMLElement,
    text: string,
    private readonly onChange: () => void,
  ) {
    // The page runs the script on this key.
    const keys = defaultKeymap.filter((binding) => binding.key !== "Mod-Enter");
    this.view = new EditorView({
      parent,
      doc: text,
      extensions: [
        lineNumbers(),
        undoing.of(history()),
        drawSelection(),
        bracketMatching(),
        highlighting,
        badges,
        running,
        keymap.of([...keys, ...historyKeymap, ...lintKeymap]),
        EditorView.lineWrapping,
        EditorView.clipboardInputFilter.of(asScript),
        EditorView.contentAttributes.of({ "aria-label": "Script" }),
        EditorView.updateListener.of((update) => update.docChanged && this.follow(update)),
      ],
    });
    this.trail = new Trail(this.view.state.doc);
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Undo does not go back to another script, which would then overwrite this one's draft. */
  set text(text: string) {
    const changes = { from: 0, to: this.view.state.doc.length, insert: text };
    const effects = undoing.reconfigure([]);
    this.view.dispatch({ changes, effects, selection: { anchor: 0 }, scrollIntoView: true });
    this.view.dispatch({ effects: undoing.reconfigure(history()) });
    this.clearReports();
  }

  /** Later reports must be of the text as it is now. */
  clearReports(): void {
    this.trail = new Trail(this.view.state.doc);
    this.marks = [];
    const effects = [clearBadges.of(null), setRunning.of(null)];
    this.view.dispatch(setDiagnostics(this.view.state, []), { effects });
  }

  showErrors(reports: Report[]): void {
    const diagnostics = reports.flatMap((report) => report.diagnostics);
    if (diagnostics.length > 0) {
      this.marks.push(...diagnostics.flatMap((diagnostic) => this.markOf(diagnostic) ?? []));
      this.showMarks();
    }
  }

  /** The text must not have been edited since the run began. */
  showBadges(reports: Report[]): void {
    const placed = reports.flatMap((report) => this.badgeAfter(report) ?? []);
    this.view.dispatch({ effects: addBadges.of(placed) });
  }

  clearBadges(): void {
    this.view.dispatch({ effects: clearBadges.of(null) });
  }

  /** Marks the one command that has not finished, if any. */
  showUnfinished(command: Command | null, badge: Badge): void {
    const range = command && this.rangeOf(command);
    const now = range && this.trail.moved(range);
    this.view.dispatch({ effects: setRunning.of(now && { ...now, badge }) });
  }

  /** `null` if it is in another file. */
  rangeOf(command: Command): Range | null {
    return command.place?.file === SCRIPT ? this.trail.rangeOf(command, command.place) : null;
  }

  /** `null` if it is in another file. */
  rangeOfCause({ place }: Diagnostic): Range | null {
    return place?.file === SCRIPT ? this.trail.rangeAt(place, place.width) : null;
  }

  /** The line on which it starts now; `null` if it has been deleted. */
  lineOf(range: Range): number | null {
    const now = this.trail.moved(range);
    return now && this.view.state.doc.lineAt(now.from).number;
  }

  /** Puts the cursor at its start. */
  goTo(range: Range): void {
    const anchor = this.trail.moved(range)?.from;
    if (anchor !== undefined) {
      const effects = EditorView.scrollIntoView(anchor, { y: "center" });
      this.view.dispatch({ selection: { anchor }, effects });
      this.view.focus();
    }
  }

  private follow(update: ViewUpdate): void {
    this.trail.follow(update.changes, update.state.doc);
    if (this.marks.length > 0) {
      this.showMarks();
    }
    this.onChange();
  }

  private showMarks(): void {
    const intact = this.marks.flatMap((mark) => {
      const now = this.trail.movedIntact(mark);
      return now === null ? [] : { ...mark, ...now };
    });
    this.view.dispatch(setDiagnostics(this.view.state, intact));
  }

  /** At the end of the line it could seem to be that of a later command, which has not run. */
  private badgeAfter(report: Report): PlacedBadge | null {
    const badge = badgeOf(report);
    const range = this.rangeOf(report.command);
    return badge && range && { position: range.to, badge };
  }

  private markOf(diagnostic: Diagnostic): Mark | null {
    const { severity, message, hint } = diagnostic;
    const range = this.rangeOfCause(diagnostic);
    if (range === null) {
      return null;
    }
    return {
      ...range,
      severity: severity === "note" ? "info" : severity,
      message: hint === null ? message : `${message}\nHint: ${hint}`,
    };
  }
}
