// The command that is under way: in a line above the results, and marked in the editor.

import { byId, element } from "../dom";
import type { Editor } from "../editor/editor";
import { type Badge, type Command, counted, SCRIPT } from "../report";
import { headOf, noticeOf } from "./card";
import type { Places } from "./places";

const RUNNING: Badge = { kind: "running", text: "running" };
const STOPPED: Badge = { kind: "error", text: "stopped" };
/** A quicker command is not shown while it runs, in seconds. */
const LEAST_SHOWN = 0.15;

const box = byId("div", "progress");

export class Progress {
  private command: Command | null = null;
  /** That of the editor: the same one, or the `load` that has led to it. */
  private outermost: Command | null = null;
  private started = 0;
  private step = "";
  private marked: Command | null = null;

  constructor(
    private readonly editor: Editor,
    private readonly places: Places,
  ) {}

  begin(command: Command): void {
    this.command = command;
    this.outermost = command.place?.file === SCRIPT ? command : this.outermost;
    this.started = performance.now();
    this.step = "";
  }

  advance(activity: string, states: number): void {
    const size = states === 0 ? "" : `, ${counted(states, "state")}`;
    this.step = activity === "" ? size : `${size} in ${activity}`;
  }

  end(): void {
    this.command = null;
  }

  show(): void {
    const command = this.seconds() < LEAST_SHOWN ? null : this.command;
    box.hidden = command === null;
    this.mark(command && this.outermost);
    const lines = command && [
      `${this.places.textOf(command)}: ${command.text}`,
      `${this.seconds().toFixed(0)} s${this.step}`,
    ];
    if (lines !== null && box.textContent !== lines.join("")) {
      box.replaceChildren(...lines.map((line) => element("div", "", line)));
    }
  }

  /** Marks the command as stopped, and gives a card that says `why`. */
  stop(why: string): HTMLElement {
    box.hidden = true;
    if (this.command === null) {
      this.mark(null);
      return noticeOf(`The script did not finish. ${why}`);
    }
    this.editor.showUnfinished(this.outermost, STOPPED);
    const head = headOf(this.command, STOPPED, this.seconds(), this.places);
    return noticeOf(`This command did not finish. ${why}`, head);
  }

  commandText(): string {
    return this.command?.text ?? "";
  }

  hide(): void {
    this.end();
    this.show();
  }

  private mark(command: Command | null): void {
    if (command !== this.marked) {
      this.marked = command;
      this.editor.showUnfinished(command, RUNNING);
    }
  }

  private seconds(): number {
    return (performance.now() - this.started) / 1000;
  }
}
