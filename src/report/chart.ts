// Observable Plot panels, with a legend, as one SVG that serves in a page and as a file.
// Plot takes a moment to load, so commands import the modules that draw only when a report is asked for.
import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import type { Look } from './looks.js';
import { html, Markup } from './markup.js';

/** A panel's options are Plot's, and `title` stands above it. Give both axes a `label`. */
export type Panel = Omit<Plot.PlotOptions, 'title' | 'subtitle' | 'caption'> & { title?: string };

export interface Chart {
  /** What it shows, for screen readers. */
  description: string;
  panels: readonly Panel[];
  /** Default: all panels in one row. */
  columns?: number;
  /** Of one panel. Default 300. */
  height?: number;
  legend?: readonly Look[];
}

const WIDTH = 960;
const PADDING = 8;
const LINE_HEIGHT = 24;
/** Text cannot be measured without a browser. This is generous for 13 pixels. */
export const LETTER_WIDTH = 7.6;
const { document } = parseHTML('<!doctype html><html></html>');

/** A name as a chart has room for it: on one line and, if need be, with its middle left out. */
export function shortName(name: string, most = 32): string {
  const letters = [...name.replace(/\p{Cc}/gu, ' ')];
  return (letters.length > most ? letters.toSpliced(most / 2, letters.length - most + 1, '…') : letters).join('');
}

/** For `tickFormat` on an axis of units or periods, where Plot would also label halves. */
export function wholeTicks(value: number): string {
  if (!Number.isInteger(value)) return '';
  const notation = Math.abs(value) < 1e4 ? 'standard' : 'compact';
  return value.toLocaleString('en-US', { notation, maximumSignificantDigits: 4 }).replace(/^-(?=0$)/, '');
}

function draw(options: Plot.PlotOptions, left: number, top: number): Markup {
  const svg = Plot.plot({ ...options, document });
  svg.querySelector('style')?.remove();
  return html`<g transform="translate(${left},${top})" text-anchor="middle">${new Markup(svg.innerHTML)}</g>\n`;
}

function drawPanel({ title, ...options }: Panel, width: number, height: number, left: number, top: number): Markup {
  const margins = { marginTop: title ? 32 : 12, marginRight: 18, marginBottom: 46, marginLeft: 62 };
  const axis = { labelAnchor: 'center', labelArrow: 'none' } as const;
  const x = { ...axis, labelOffset: 38, ...options.x };
  const y = { ...axis, grid: true, tickSpacing: 40, ...options.y };
  const titleAt = left + (options.marginLeft ?? margins.marginLeft);
  const heading = title && html`<text x="${titleAt}" y="${top + 19}" font-weight="600">${title}</text>`;
  return html`${heading}${draw({ ...margins, ...options, width, height, x, y }, left, top)}`;
}

function drawLegend(looks: readonly Look[]): { entries: Markup[]; height: number } {
  let left = 62;
  let top = PADDING;
  const entries = looks.map((look) => {
    const name = shortName(look.name);
    const width = 60 + Math.round(LETTER_WIDTH * name.length);
    if (left + width > WIDTH) [left, top] = [62, top + LINE_HEIGHT];
    const at = (x: number): [number, number] => [x, 0];
    const marks = [
      line(look.only === 'dots' ? [] : [at(0), at(1)], look),
      dots(look.only === 'line' ? [] : [at(0.5)], look),
    ];
    const sample = draw(
      { width: 32, height: LINE_HEIGHT, margin: 0, axis: null, x: { domain: [0, 1] }, marks },
      left,
      top,
    );
    left += width;
    return html`${sample}<text x="${left - width + 38}" y="${top + 17}">${name}</text>`;
  });
  return { entries, height: looks.length > 0 ? top + LINE_HEIGHT : PADDING };
}

/** It brings its own white ground, so that it also reads on a dark page. */
export function chart({ description, panels, columns = panels.length, height = 300, legend = [] }: Chart): Markup {
  const { entries, height: top } = drawLegend(legend);
  const width = Math.floor((WIDTH - 2 * PADDING) / columns);
  // Long names that differ only in their middles are shortened to the same title.
  const titled = panels.map(({ title, ...panel }, index) => {
    const before = panels.slice(0, index).filter((other) => title && other.title === title).length;
    return { ...panel, title: before > 0 ? `${title} (${before + 1})` : title };
  });
  const drawn = titled.map((panel, index) =>
    drawPanel(panel, width, height, PADDING + (index % columns) * width, top + Math.floor(index / columns) * height),
  );
  const total = top + Math.ceil(panels.length / columns) * height + PADDING;
  return html`<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${total}" viewBox="0 0 ${WIDTH} ${total}"
 role="img" aria-label="${description}" font-family="system-ui, sans-serif" font-size="13" color="#1f2328" fill="currentColor">
<rect width="${WIDTH}" height="${total}" rx="8" fill="#fff"/>\n${entries}${drawn}</svg>\n`;
}

/** A line in a policy's look. Without channels in `options`, the data are [x, y] pairs. */
export const line = (data: Plot.Data, { colour, dash }: Look, options: Plot.LineOptions = {}): Plot.Markish =>
  Plot.line(data, { stroke: colour, strokeDasharray: dash, strokeWidth: 2, ...options });

/** Symbols in a policy's look. */
export const dots = (data: Plot.Data, { colour, symbol }: Look, options: Plot.DotOptions = {}): Plot.Markish =>
  Plot.dot(data, { fill: colour, symbol, r: 4, ...options });
