// A worker. It does the jobs that it is sent, and cannot be interrupted, only ended.

import { instance } from "@viz-js/viz";
import initialize, { checker, figure, run } from "../../generated/walnut_web";
import { messageOf } from "../errors";
import type { Ending, News, Order } from "../messages";
import { Surroundings } from "./surroundings";

const OUT_OF_MEMORY =
  "The browser has run out of memory. The walnut command can use all that a computer has.";
const TOO_DEEP = "A formula is nested too deeply for the browser. The walnut command can run it.";

const graphviz = instance();

function tell(message: News | Ending): void {
  postMessage(message);
}

async function perform({ module, job }: Order): Promise<string> {
  const viz = await graphviz;
  if (job.kind === "draw") {
    return viz.renderString(job.source, { format: "svg" });
  }
  const { home, maxMemory } = job.setting;
  const surroundings = new Surroundings(home, viz, tell);
  try {
    await initialize({ module_or_path: module });
    if (job.kind === "checker") {
      const { item, language, withMain, origin } = job;
      return checker(
        surroundings,
        maxMemory,
        item,
        language,
        withMain,
        origin.commands,
        origin.files,
      );
    }
    if (job.kind === "figure") {
      return figure(surroundings, maxMemory, job.item);
    }
    run(surroundings, maxMemory, job.script);
    return "";
  } catch (error) {
    throw new Error(causeOf(error, surroundings.panic));
  }
}

function causeOf(error: unknown, panic: string | null): string {
  if (panic !== null) {
    // Rust says this of a table that would need more than half of all addresses.
    const isTooLarge = panic.includes("capacity overflow");
    return isTooLarge ? OUT_OF_MEMORY : `The prover has met a fault of its own: ${panic}`;
  }
  const message = messageOf(error);
  if (/call stack|recursion/i.test(message)) {
    return TOO_DEEP;
  }
  // When Rust gets no more memory it traps, without a panic.
  const isMemory = error instanceof RangeError || /unreachable/i.test(message);
  return isMemory ? OUT_OF_MEMORY : message;
}

addEventListener("message", (event: MessageEvent<Order>) => {
  perform(event.data).then(
    (text) => tell({ kind: "done", text }),
    (error: unknown) => tell({ kind: "failed", message: messageOf(error) }),
  );
});
