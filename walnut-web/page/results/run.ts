// One run of the script, and its results for as long as they are shown.

import { byId, download, element, showStatus } from "../dom";
import type { Editor } from "../editor/editor";
import { messageOf } from "../errors";
import type { OpenedFiles } from "../files/opened";
import type { Home, News, Setting } from "../messages";
import { counted, hasFailed, type Report, timeText } from "../report";
import { exampleFiles } from "../scripts/examples";
import { Painter, performAlone } from "../workers";
import { archiveOf } from "./archive";
import { cardOf, noticeOf, offerOf } from "./card";
import { definitionOf, downloadsOf, exportsOf } from "./downloads";
import { pictureOf } from "./picture";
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
  private readonly opened: Home;
  /** Its home is kept up with the worker's. */
  private readonly setting: Setting;
  private readonly read = new Set<string>();
  private readonly written: Home = new Map();
  // The same for the command under way. It has read only files of the user's.
  private readonly justRead = new Set<string>();
  private readonly justWritten: Home = new Map();
  /** What has come from the worker. It is shown in batches, so that the page stays responsive. */
  private readonly backlog: News[] = [];
  private pictures = 0;
  private isStale = false;

  constructor(
    private readonly editor: Editor,
    private readonly files: OpenedFiles,
    maxMemory: number,
    private readonly runAgain: () => void,
  ) {
    this.script = editor.text;
    this.places = new Places(editor);
    this.progress = new Progress(editor, this.places);
    this.opened = files.home();
    this.setting = { home: new Map([...exampleFiles(), ...this.opened]), maxMemory };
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
      this.progress.hide();
    } else {
      list.append(this.progress.stop(failure));
    }
    showStatus(`${failure === null ? "Ran" : "Stopped after"} ${this.summary()}`);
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

  download(): void {
    const { script, read, written, reports } = this;
    const examples = [...exampleFiles()].filter(([path]) => read.has(path));
    const before = new Map([...examples, ...this.opened]);
    download("walnut-results.zip", archiveOf({ script, before, read, written, reports }));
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
      if (this.opened.has(news.path) && !this.written.has(news.path)) {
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
    if (this.justRead.size > 0) {
      // A file that was opened long ago may stand in for a built-in word.
      card.append(element("p", "origin", `This has read your ${[...this.justRead].join(", ")}.`));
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
    if (report.diagnostics.some((diagnostic) => diagnostic.isOverBudget)) {
      list.append(noticeOf(AFTER_BUDGET));
    }
  }

  /** For a name that is missing because a file was opened as the wrong kind. */
  private offersFor(report: Report): HTMLElement[] {
    return report.diagnostics.flatMap(({ missingFile }) => {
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

  private pictureFor({ graphviz, obstacleToPicture, states, name }: Report): HTMLElement | string {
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
