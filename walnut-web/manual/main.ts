// Writes the README and `docs/` into `dist/manual` as HTML, so that the page brings its own manual.

import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { posix } from "node:path";
import { Marked, Renderer, type Tokens } from "marked";
import { gfmHeadingId } from "marked-gfm-heading-id";
import { fragmentOf } from "../page/scripts/links";
import { Blocks } from "./blocks";

const PROJECT = "..";
const MANUAL = "dist/manual";

const paths = ["README.md", ...readdirSync(`${PROJECT}/docs`).map((name) => `docs/${name}`)];

function pageOf(path: string): string {
  const text = readFileSync(`${PROJECT}/${path}`, "utf8");
  const folder = posix.dirname(path);
  const site = posix.relative(`${MANUAL}/${folder}`, "dist");
  const blocks = new Blocks();
  const code = (token: Tokens.Code) => {
    const script = blocks.scriptOf(token.text);
    const link = (opened: string) =>
      `<p class="open"><a href="${site}/index.html${fragmentOf(opened)}" target="_blank">Open in the editor</a></p>`;
    return new Renderer().code(token) + (script === null ? "" : link(script));
  };
  const body = new Marked(gfmHeadingId(), { renderer: { code } })
    .parse(text, { async: false })
    .replace(/<a href="([^"#:]+)(#[^"]*)?">(.*?)<\/a>/gs, (_, target, anchor = "", label) => {
      // A link to source code has nowhere to lead.
      const isInManual = paths.includes(posix.join(folder, target));
      return isInManual ? `<a href="${asHtml(target)}${anchor}">${label}</a>` : label;
    });
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${/<h1.*?>(.*)<\/h1>/.exec(body)?.[1]?.replace(/<.*?>/g, "")}</title>
<link rel="icon" href="${site}/icon.svg">
<link rel="stylesheet" href="${site}/manual.css">
<nav><a href="${site}/index.html">The prover</a> <a href="${site}/manual/README.html#documentation">Contents</a></nav>
<main>${body}</main>
</html>
`;
}

function asHtml(path: string): string {
  return path.replace(/\.md$/, ".html");
}

mkdirSync(`${MANUAL}/docs`, { recursive: true });
for (const path of paths) {
  if (path.endsWith(".md")) {
    writeFileSync(`${MANUAL}/${asHtml(path)}`, pageOf(path));
  } else {
    copyFileSync(`${PROJECT}/${path}`, `${MANUAL}/${path}`);
  }
}
