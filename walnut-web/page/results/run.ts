// One run of the script, and its results for as long as they are shown.

import { strToU8, zipSync } from "fflate";
import { byId, download, element, showStatus } from "../dom";
import type { Editor } from "../editor/editor";
import { messageOf } from "../errors";
import { SCRIPTS } from "../files/folders";
import type { Home, News, Setting } from "../messages";
import { counted, hasFailed, type Report, SCRIPT, timeText } from "../report";
import { Painter, performAlone } from "../workers";
import { cardOf, noticeOf } from "./card";
import { definitionOf, downloadsOf, exportsOf } from "./downloads";
import { pictureOf } from "./picture";

const AFTER_BUDGET =
  "The rest of the script has not run. Choose more memory above, or use the walnut command.";

/** Between two batches of news, in milliseconds. */
const PAUSE = 15;
const BATCH = 100;
// Other pictures wait to be asked for. A larger one can be read only at its full size.
const MOST_STATES_SHOWN = 12;
const MOST_PICTURES_SHOWN = 30;

const list = byId("ol", "reports");
const progress = byId("p", "progress");
const staleNote = byId("p", "stale");

export class Run {
  private readonly script: string;
  private readonly started = performance.now();
  private readonly reports: Report[] = [];
  private readonly stopper = new AbortController();
  /** Aborts when the results leave the page. */
  private readonly discarder = new AbortController();
  private readonly painter = new Painter(this.discarder.signal);
  // What the command under way has written, and which of the user's files it has read.
  private readonly written: Home = new Map();
  private readonly read = new Set<string>();
  /** What has come from the worker. It is shown in batches, so that the page stays responsive. */
  private readonly backlog: News[] = [];
  private pictures = 0;
  private isStale = false;

  constructor(
    private readonly editor: Editor,
    private readonly setting: Setting,
    /** The paths at which the user's files still lie. */
    private readonly opened: Set<string>,
  ) {
    this.script = editor.text;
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
    if (failure !== null) {
      list.append(noticeOf(`The ${this.currentCommand()} did not finish. ${failure}`));
    }
    progress.hidden = true;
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
    progress.hidden = true;
    staleNote.hidden = true;
  }

  markStale(): void {
    this.isStale = true;
    staleNote.hidden = false;
    this.editor.clearReports();
  }

  /** Saves a Walnut home with the script, the opened files and all results. */
  download(): void {
    const files = Object.fromEntries(this.setting.home);
    let script = `${SCRIPTS}/script.txt`;
    for (let copy = 2; script in files; copy++) {
      script = `${SCRIPTS}/script${copy}.txt`;
    }
    files[script] = strToU8(this.script);
    files["output.txt"] = strToU8(this.reports.map(transcriptOf).join("\n"));
    download("walnut-results.zip", zipSync(files, { level: 1 }).slice());
  }

  private seconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  private summary(): string {
    const commands = this.reports.filter((report) => report.command !== "");
    const failures = this.reports.filter(hasFailed).length;
    const text = `${counted(commands.length, "command")} in ${timeText(this.seconds())}`;
    return failures === 0 ? `${text}.` : `${text}, with ${counted(failures, "error")}.`;
  }

  /** The prover reports on a command only at its end, so this goes by the one before. */
  private currentCommand(): string {
    const place = this.reports.findLast((report) => report.place?.file === SCRIPT)?.place;
    return place ? `command after that of line ${place.line}` : "first command";
  }

  private showBatch(): void {
    const shownBefore = this.reports.length;
    for (const news of this.backlog.splice(0, BATCH)) {
      this.receive(news);
    }
    if (!this.isStale && this.reports.length > shownBefore) {
      this.editor.showReports(this.reports.slice(shownBefore));
    }
  }

  private receive(news: News): void {
    if (news.kind === "report") {
      this.show(news.report);
    } else if (news.kind === "progress") {
      const states = counted(news.states, "state");
      const step = news.activity === "" ? "" : `: ${news.activity}`;
      const time = `${this.seconds().toFixed(0)} s`;
      progress.textContent = `${time}, at the ${this.currentCommand()}, ${states}${step}`;
      progress.hidden = false;
    } else if (news.kind === "read") {
      if (this.opened.has(news.path)) {
        this.read.add(news.path);
      }
    } else if (news.bytes === null) {
      this.setting.home.delete(news.path);
    } else {
      this.opened.delete(news.path);
      this.setting.home.set(news.path, news.bytes);
      this.written.set(news.path, news.bytes);
    }
  }

  private show(report: Report): void {
    this.reports.push(report);
    const card = cardOf(report, (line) => this.editor.goTo(line));
    if (this.read.size > 0) {
      // A file that was opened long ago may stand in for a built-in word.
      card.append(element("p", "origin", `This has read your ${[...this.read].join(", ")}.`));
    }
    if (report.graphviz !== null && report.states !== null) {
      const picture = pictureOf(report.graphviz, report.name ?? "automaton", this.painter);
      picture.open = report.states <= MOST_STATES_SHOWN && this.pictures++ < MOST_PICTURES_SHOWN;
      card.append(picture);
    }
    const definition = definitionOf(report, this.written, this.setting);
    if (definition !== null) {
      card.append(downloadsOf(report, definition, this.discarder.signal));
    }
    card.append(exportsOf(this.written) ?? "");
    this.written.clear();
    this.read.clear();
    list.append(card);
    if (report.diagnostics.some((diagnostic) => diagnostic.isOverBudget)) {
      list.append(noticeOf(AFTER_BUDGET));
    }
  }
}

function transcriptOf(report: Report): string {
  const command = report.command === "" ? "" : `[Walnut]$ ${report.command};\n`;
  const diagnostics = report.diagnostics.map(({ severity, text }) => `${severity}: ${text}\n`);
  return command + diagnostics.join("") + report.output;
}
