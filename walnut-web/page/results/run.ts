// One run of the script, and its results for as long as they are shown.

import { strToU8, zipSync } from "fflate";
import { byId, download, showStatus } from "../dom";
import type { Editor } from "../editor/editor";
import { messageOf } from "../errors";
import { SCRIPTS } from "../files/folders";
import type { Home, News, Setting } from "../messages";
import { counted, hasFailed, type Report, timeText } from "../report";
import { Painter, performAlone } from "../workers";
import { cardOf, noticeOf } from "./card";
import { definitionOf, downloadsOf } from "./downloads";
import { pictureOf } from "./picture";

const AFTER_BUDGET =
  "The rest of the script has not run. Choose more memory above, or use the walnut command.";

const list = byId("ol", "reports");
const progress = byId("p", "progress");
const staleNote = byId("p", "stale");

export class Run {
  private readonly script: string;
  private readonly started = performance.now();
  private readonly reports: Report[] = [];
  private readonly painter = new Painter();
  private readonly stopper = new AbortController();
  /** Aborts when the results leave the page. */
  private readonly discarder = new AbortController();
  /** The files of the command under way. */
  private readonly written: Home = new Map();
  private isStale = false;

  constructor(
    private readonly editor: Editor,
    private readonly setting: Setting,
  ) {
    this.script = editor.text;
  }

  /** Resolves when the script has ended, in whatever way. */
  async start(): Promise<void> {
    this.editor.clearReports();
    list.replaceChildren();
    staleNote.hidden = true;
    showStatus("Running…");
    const job = { kind: "run", setting: this.setting, script: this.script } as const;
    let ending = "Ran";
    try {
      await performAlone(job, this.stopper.signal, (news) => this.receive(news));
    } catch (error) {
      ending = "Stopped after";
      if (!this.stopper.signal.aborted) {
        list.append(noticeOf(messageOf(error)));
      }
    }
    if (!this.discarder.signal.aborted) {
      progress.hidden = true;
      showStatus(`${ending} ${this.summary()}`);
    }
  }

  /** The results so far stay. */
  stop(): void {
    this.stopper.abort();
  }

  /** Ends all its work, and takes its results off the page. */
  discard(): void {
    this.discarder.abort();
    this.stop();
    this.painter.stop();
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

  private receive(news: News): void {
    if (news.kind === "report") {
      this.show(news.report);
    } else if (news.kind === "progress") {
      const states = counted(news.states, "state");
      progress.textContent = `${this.seconds().toFixed(0)} s, ${states}: ${news.activity}`;
      progress.hidden = false;
    } else if (news.bytes === null) {
      this.setting.home.delete(news.path);
    } else {
      this.setting.home.set(news.path, news.bytes);
      this.written.set(news.path, news.bytes);
    }
  }

  private show(report: Report): void {
    this.reports.push(report);
    if (!this.isStale) {
      this.editor.showReport(report);
    }
    const card = cardOf(report, (line) => this.editor.goTo(line));
    if (report.graphviz !== null && report.states !== null) {
      const name = report.name ?? "automaton";
      card.append(pictureOf(report.graphviz, report.states, name, this.painter));
    }
    const definition = definitionOf(report, this.written, this.setting);
    if (definition !== null) {
      card.append(downloadsOf(report, definition, this.discarder.signal));
    }
    this.written.clear();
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
