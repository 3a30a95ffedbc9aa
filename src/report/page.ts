// The shell of every report: one file, with no script and nothing to fetch.
import { type Content, html, Markup } from './markup.js';

const STYLE = new Markup(`
body { max-width: 960px; margin: 2rem auto 4rem; padding: 0 1rem; color: #1f2328; background: #fff;
  font: 16px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { margin-bottom: 0.25rem; font-size: 1.7rem; }
h2 { margin: 2.25rem 0 0.5rem; font-size: 1.2rem; }
figure { margin: 0.5rem 0 1rem; }
figure svg { display: block; width: 100%; min-width: 640px; height: auto; }
figcaption, .note { color: #57606a; font-size: 0.9rem; }
.wide { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: 0.9rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.35rem 0.55rem; border-bottom: 1px solid #d8dee4; text-align: right; white-space: nowrap; }
th { border-bottom-color: #1f2328; vertical-align: bottom; white-space: normal; overflow-wrap: normal; }
.text { text-align: left; }
td { vertical-align: top; }
td small { display: block; color: #57606a; }
.swatch { display: inline-block; width: 0.7em; height: 0.7em; margin-right: 0.45em; border-radius: 2px; }
pre { padding: 0.75rem 1rem; border-radius: 6px; background: #f3f5f7; white-space: pre-wrap; }
`);

export interface Page {
  title: string;
  body: Content;
  /** The page ends with it. See `commandAgain`. */
  command?: string;
}

export function page({ title, body, command }: Page): string {
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
</head>
<body>
<h1>${title}</h1>
${body}
${command !== undefined && section('To make this page again', html`<pre><code>${command}</code></pre>`)}
</body>
</html>
`.source;
}

export const section = (heading: string, ...body: Content[]): Markup =>
  html`<section><h2>${heading}</h2>\n${body}</section>\n`;

export const note = (text: Content): Markup => html`<p class="note">${text}</p>\n`;

export const figure = (svg: Markup, caption: Content): Markup =>
  html`<figure><div class="wide">${svg}</div><figcaption>${caption}</figcaption></figure>\n`;

/** A name with its colour in front, for a table. */
export const swatch = ({ name, colour }: { name: string; colour: string }): Markup =>
  html`<span class="swatch" style="background: ${colour}"></span>${name}`;

/** The first row is the heading. The first `textColumns` stand to the left, the others to the right. */
export function table([heading, ...rows]: readonly (readonly Content[])[], textColumns = 1): Markup {
  const side = (column: number): Content => column < textColumns && html` class="text"`;
  const head = heading.map((cell, column) => html`<th${side(column)}>${cell}</th>`);
  const body = rows.map((row) => html`<tr>${row.map((cell, column) => html`<td${side(column)}>${cell}</td>`)}</tr>\n`);
  return html`<div class="wide"><table><thead><tr>${head}</tr></thead>\n<tbody>${body}</tbody></table></div>\n`;
}
