import * as Plot from '@observablehq/plot';
import { interval } from '../../benchmark/estimate.js';
import type { Learning } from '../../benchmark/report-data.js';
import { chart, dots, line } from '../chart.js';
import type { Look } from '../looks.js';
import type { Markup } from '../markup.js';
import { figure, section } from '../page.js';

export function learningSection({ agent, curve, yardsticks }: Learning, looks: readonly Look[]): Markup {
  const lookOf = (name: string): Look => looks.find((look) => look.name === name) as Look;
  const own = lookOf(agent);
  const points = curve.points.map(({ steps, cost }) => [steps, cost.mean, ...interval(cost)]);
  const costs = curve.points.map(({ cost }) => cost.mean);
  // An untrained network can cost many times more, which would flatten all that follows.
  const ceiling = 2 * Math.max(Math.min(...costs), ...yardsticks.map(({ cost }) => cost));
  const isCut = costs.some((cost) => cost > ceiling);
  const lowest = Math.min(...points.map(([, , low]) => low), ...yardsticks.map(({ cost }) => cost));
  const svg = chart({
    description: 'Validation cost as training went on',
    legend: [own, ...yardsticks.map(({ name }): Look => ({ ...lookOf(name), only: 'line' }))],
    height: 320,
    panels: [
      {
        x: { label: 'Training steps', zero: true, tickFormat: '~s' },
        y: { label: 'Validation cost per period', nice: true, inset: 6, ...(isCut && { domain: [lowest, ceiling] }) },
        marks: [
          Plot.areaY(points, { x: '0', y1: '2', y2: '3', fill: own.colour, fillOpacity: 0.15, clip: true }),
          yardsticks.map(({ name, cost }) =>
            Plot.ruleY([cost], { stroke: lookOf(name).colour, strokeDasharray: lookOf(name).dash, strokeWidth: 2 }),
          ),
          line(points, own, { clip: true }),
          dots(points.length > 60 ? [] : points.filter(([, cost]) => cost <= ceiling), own, { r: 3 }),
        ],
      },
    ],
  });
  return section(
    'Learning',
    figure(svg, [
      `Every line is measured on the same ${curve.episodes.toLocaleString('en-US')} validation episodes, which are not `,
      "the test episodes of the table. The band is the 95% interval of the agent's cost, and much of that error is ",
      'common to all lines.',
      isCut && ' Higher costs run off the top.',
    ]),
  );
}
