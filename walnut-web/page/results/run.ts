// One run of the script, and its results for as long as they are shown.

import { byId, element, showStatus } from "../dom";
import type { Editor } from "../editor/editor";
import { messageOf } from "../errors";
import { SYSTEMS } from "../files/folders";
import type { OpenedFiles } from "../files/opened";
import type { Files } from "../files/store";
import type { Home, News, Setting } from "../messages";
import { counted, hasFailed, type Report, timeText } from "../report";
import { exampleFiles } from "../scripts/examples";
import { Painter, performAlone } from "../workers";
import type { RunRecord } from "./archive";
import { cardOf, noticeOf, offerOf } from "./card";
import { definitionOf, downloadsOf, exportsOf } from "./downloads";
import { pictureOf, plotOf } from "./picture";
import { Places } from "./places";
import { Progress } from "./progress";

const AFTER_BUDGET =
  "The rest of the script has not run. Choose more memory above, or use the walnut command.";

/** Between two batches of news, in milliseconds. */
const PAUSE = 15;
const BATCH = 200;
// Other pictures wait to be asked for. A larger one can be read only at its full size.
const MOST_STATES_SHOWN = 12;
const MOST_PICTURES_SHOWN = 30;

const list = byId("ol", "reports");
const staleNote = byId("p", "stale");

export class Run {
  private readonly script: string;
  private readonly started = performance.now();
  private readonly reports: Report[] = [];
  private readonly stopper = new AbortController();
  /** Aborts when the results leave the page. */
  private readonly discarder = new AbortController();
  private readonly painter = new Painter(this.discarder.signal);
  private readonly places: Places;
  private readonly progress: Progress;
  /** The user's files, as they were at the start. */
  private readonly opened: Files;
  /** Its home is kept up with the worker's. */
  private readonly setting: Setting;
  private readonly read = new Set<string>();
  private readonly written: Home = new Map();
  // The same for the command under way.
  private readonly justRead = new Set<string>();
  private readonly justWritten: Home = new Map();
  /** What has come from the worker. It is shown in batches, so that the page stays responsive. */
  private readonly backlog: News[] = [];
  private pictures = 0;
  private isStale = false;
  private ending = "The run was still going on.\n";

  constructor(
    private readonly editor: Editor,
    private readonly files: OpenedFiles,
    maxMemory: number,
    private readonly runAgain: () => void,
  ) {
    this.script = editor.text;
    this.places = new Places(editor);
    this.progress = new Progress(editor, this.places);
    this.opened = files.inUse();
    this.setting = { home: new Map([...exampleFiles(), ...files.home()]), maxMemory };
  }

  /** Resolves when the script has ended, in whatever way. An earlier run must be discarded first. */
  async start(): Promise<void> {
    this.editor.clearReports();
    showStatus("Running…");
    const job = { kind: "run", setting: this.setting, script: this.script } as const;
    let failure: string | null = null;
    let isWorking = true;
    void performAlone(job, this.stopper.signal, (news) => this.backlog.push(news))
      .catch((error: unknown) => {
        failure = this.stopper.signal.aborted ? "You have stopped it." : messageOf(error);
      })
      .finally(() => {
        isWorking = false;
      });
    while (isWorking || this.backlog.length > 0) {
      await new Promise((resolve) => setTimeout(resolve, PAUSE));
      if (this.discarder.signal.aborted) {
        return;
      }
      this.showBatch();
    }
    if (failure === null) {
      this.ending = this.reports.some(isOverBudget) ? "The rest of the script has not run.\n" : "";
      this.progress.hide();
    } else {
      this.ending = `The run was stopped in: ${this.progress.commandText()}\n${failure}\n`;
      list.append(this.progress.stop(failure));
    }
    showStatus(`${this.ending === "" ? "Ran" : "Stopped after"} ${this.summary()}`);
  }

  /** The results so far stay. */
  stop(): void {
    this.stopper.abort();
  }

  /** Ends all its work, and takes its results off the page. */
  discard(): void {
    this.discarder.abort();
    this.stop();
    list.replaceChildren();
    this.progress.hide();
    staleNote.hidden = true;
  }

  /** Call when the script or a file has changed. */
  markStale(): void {
    if (!this.isStale) {
      this.isStale = true;
      staleNote.hidden = false;
      this.editor.clearBadges();
    }
    this.places.update();
  }

  record(): RunRecord {
    const { script, read, written, reports, ending } = this;
    const examples = [...exampleFiles()].filter(([path]) => read.has(path));
    const opened = [...this.opened].map(([path, { bytes }]) => [path, bytes] as const);
    return { script, before: new Map([...examples, ...opened]), read, written, reports, ending };
  }

  private summary(): string {
    const commands = this.reports.filter((report) => report.command.text !== "");
    const failures = this.reports.filter(hasFailed).length;
    const seconds = (performance.now() - this.started) / 1000;
    const text = `${counted(commands.length, "command")} in ${timeText(seconds)}`;
    return failures === 0 ? `${text}.` : `${text}, with ${counted(failures, "error")}.`;
  }

  private showBatch(): void {
    const shownBefore = this.reports.length;
    for (const news of this.backlog.splice(0, BATCH)) {
      this.receive(news);
    }
    const reports = this.reports.slice(shownBefore);
    this.editor.showErrors(reports);
    if (!this.isStale && reports.length > 0) {
      this.editor.showBadges(reports);
    }
    this.progress.show();
  }

  private receive(news: News): void {
    if (news.kind === "started") {
      this.progress.begin(news.command);
    } else if (news.kind === "report") {
      this.progress.end();
      this.show(news.report);
    } else if (news.kind === "progress") {
      this.progress.advance(news.activity, news.states);
    } else if (news.kind === "read") {
      this.read.add(news.path);
      if (!this.written.has(news.path)) {
        this.justRead.add(news.path);
      }
    } else if (news.bytes === null) {
      this.setting.home.delete(news.path);
      this.written.delete(news.path);
    } else {
      for (const home of [this.setting.home, this.written, this.justWritten]) {
        home.set(news.path, news.bytes);
      }
    }
  }

  private show(report: Report): void {
    this.reports.push(report);
    const card = cardOf(report, this.places);
    card.append(...this.offersFor(report));
    const paths = new Set([...this.justRead, ...report.origin.files]);
    const used = [...paths].flatMap((path) => this.opened.get(path)?.name ?? []);
    if (used.length > 0) {
      // A file that was opened long ago may stand in for a built-in word.
      card.append(element("p", "origin", `This rests on your ${used.join(", ")}.`));
    }
    card.append(this.pictureFor(report));
    const definition = definitionOf(report, this.justWritten, this.setting);
    if (definition !== null) {
      card.append(downloadsOf(report, definition, this.discarder.signal));
    }
    card.append(exportsOf(this.justWritten) ?? "");
    this.justWritten.clear();
    this.justRead.clear();
    list.append(card);
    if (isOverBudget(report)) {
      list.append(noticeOf(AFTER_BUDGET));
    }
  }

  /** For a name that is missing because a file was opened as the wrong kind. */
  private offersFor(report: Report): HTMLElement[] {
    return report.diagnostics.flatMap(({ missingFile }) => {
      if (missingFile?.startsWith(`${SYSTEMS}/`)) {
        const adder = missingFile.slice(`${SYSTEMS}/`.length);
        return element(
          "p",
          "origin",
          `If it is a system of yours, open all its files, with ${adder}.`,
        );
      }
      const remedy = missingFile === null ? null : this.files.remedyFor(missingFile);
      if (remedy === null) {
        return [];
      }
      const perform = () => {
        remedy.action.perform();
        this.runAgain();
      };
      return offerOf(remedy.fact, { label: `${remedy.action.label}, and run again`, perform });
    });
  }

  private pictureFor(report: Report): HTMLElement | string {
    const { graphviz, obstacleToPicture, plot, states, name } = report;
    if (plot !== null) {
      return plotOf(plot, report.command.text);
    }
    if (obstacleToPicture !== null) {
      return element("p", "picture", `There is no picture: ${obstacleToPicture}.`);
    }
    if (graphviz === null || states === null) {
      return "";
    }
    const picture = pictureOf(graphviz, name ?? "automaton", this.painter);
    picture.open = states <= MOST_STATES_SHOWN && this.pictures++ < MOST_PICTURES_SHOWN;
    return picture;
  }
}

function isOverBudget(report: Report): boolean {
  return report.diagnostics.some((diagnostic) => diagnostic.isOverBudget);
}
