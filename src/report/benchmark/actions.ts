import type { ActionCurve, ActionCurves } from '../../env/display.js';
import { chart, dots, line, type Panel, shortName, wholeTicks } from '../chart.js';
import type { Look } from '../looks.js';
import type { Content } from '../markup.js';
import { figure, section } from '../page.js';

function panel({ title, xLabel, yLabel, x, y }: ActionCurve, looks: readonly Look[]): Panel {
  const spacing = Math.max(looks.length, Math.ceil(x.length / 3));
  return {
    title: shortName(title, 34),
    x: {
      label: shortName(xLabel),
      reverse: x[0] > x[1],
      ticks: 4,
      ...(x.every(Number.isInteger) && { tickFormat: wholeTicks }),
    },
    y: { label: shortName(yLabel, 24), zero: true, nice: true, tickFormat: wholeTicks },
    marks: looks.map((look, policy) => {
      const points = x.map((value, index) => [value, y[policy][index]]);
      // Each policy has its symbols elsewhere, so that lines which coincide can still be told apart.
      const marked = points.filter((_, index) => index % spacing === Math.floor((policy * spacing) / looks.length));
      return [line(points, look), dots(marked, look, { r: 3.5 })];
    }),
  };
}

export function actionsSection({ heading, caption, curves }: ActionCurves, looks: readonly Look[]): Content {
  if (curves.length === 0) return undefined;
  const svg = chart({
    description: "Each policy's action as a function of the state",
    legend: looks,
    columns: curves.length === 4 ? 2 : Math.min(3, curves.length),
    height: 260,
    panels: curves.map((curve) => panel(curve, looks)),
  });
  return section(heading, figure(svg, caption));
}
