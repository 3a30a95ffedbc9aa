// The paper's figures 1 to 4. No policy is in them, so they keep clear of the policies' colours.
import * as Plot from '@observablehq/plot';
import { interval } from '../../benchmark/estimate.js';
import type { DemandRange, DemandStudies, MeanDemand, PathPeriod } from '../../benchmark/paper/demand-studies.js';
import { chart, dots, line, type Panel } from '../chart.js';
import type { Look } from '../looks.js';
import type { Markup } from '../markup.js';

const first = (name: string): Look => ({ name, colour: '#332288', symbol: 'circle', dash: 'none', only: 'line' });
const second = (name: string): Look => ({ name, colour: '#d55e00', symbol: 'diamond', dash: '6 3', only: 'line' });
const x = { label: 'Period', zero: true };

export function rangesChart({ ranges: { independent, autocorrelated } }: DemandStudies): Markup {
  const look = first('median');
  const top = Math.max(...[...independent, ...autocorrelated].flatMap(({ percentiles }) => percentiles));
  const at = (index: number) => (range: DemandRange) => range.percentiles[index];
  const panel = (title: string, ranges: DemandRange[]): Panel => ({
    title,
    x,
    y: { label: 'Demand', domain: [0, top], nice: true },
    marks: [
      Plot.areaY(ranges, { x: 'period', y1: at(0), y2: at(4), fill: look.colour, fillOpacity: 0.13 }),
      Plot.areaY(ranges, { x: 'period', y1: at(1), y2: at(3), fill: look.colour, fillOpacity: 0.22 }),
      line(ranges, look, { x: 'period', y: at(2) }),
    ],
  });
  return chart({
    description: 'The range of independent demand stays the same, and that of autocorrelated demand widens',
    panels: [panel('Independent (alpha 0)', independent), panel('Autocorrelated (alpha 0.2)', autocorrelated)],
  });
}

export function pathsChart({ examples: { falling, rising } }: DemandStudies): Markup {
  const demand: Look = { name: 'demand', colour: '#9aa4ae', symbol: 'circle', dash: 'none', only: 'dots' };
  const [forecast, sd] = [first('forecast f'), second('standard deviation σ')];
  const panel = (title: string, path: PathPeriod[]): Panel => ({
    title,
    x,
    y: { label: 'Units', zero: true, nice: true },
    marks: [
      dots(path, demand, { x: 'period', y: 'demand', r: 1.5 }),
      line(path, forecast, { x: 'period', y: 'forecast' }),
      line(path, sd, { x: 'period', y: 'sd' }),
    ],
  });
  return chart({
    description: 'Two demand paths from the same start, with their forecast and standard deviation',
    legend: [demand, forecast, sd],
    panels: [panel('A falling path', falling), panel('A rising path', rising)],
  });
}

export function familyChart({ examples }: DemandStudies): Markup {
  const [falling, rising] = [second('the falling path'), first('the rising path')];
  const values = [...examples.falling, ...examples.rising].map(({ a }) => a);
  const [bottom, top] = [Math.min(-0.2, ...values), Math.max(3, ...values)];
  const zones = [
    { family: 'geometric (a ≥ 1)', from: 1, to: top },
    { family: 'negative binomial', from: 0, to: 1 },
    { family: 'binomial (a < 0)', from: bottom, to: 0 },
  ];
  const ticks = [-1, -0.1, 0, 0.1, 0.3, 1, 3, 10, 100, 1e3, 1e4, 1e6].filter((tick) => tick >= bottom && tick <= top);
  return chart({
    description: 'The parameter a, which picks the family of distributions, along both paths',
    legend: [falling, rising],
    height: 320,
    panels: [
      {
        x,
        y: {
          label: 'a = σ²/f² − 1/f',
          type: 'symlog',
          constant: 0.2,
          domain: [bottom, top],
          ticks,
          tickFormat: String,
        },
        marginRight: 140,
        marks: [
          Plot.rectY([zones[0], zones[2]], { y1: 'from', y2: 'to', fill: '#f0f2f4' }),
          Plot.text(zones, { y: 'to', text: 'family', frameAnchor: 'right', textAnchor: 'start', dx: 8, dy: 12 }),
          line(examples.falling, falling, { x: 'period', y: 'a' }),
          line(examples.rising, rising, { x: 'period', y: 'a' }),
        ],
      },
    ],
  });
}

export function biasChart({ means }: DemandStudies): Markup {
  const [process, arima] = [first('this process'), second('rounded, truncated ARIMA(0,1,1)')];
  const marks = (points: MeanDemand[], look: Look): Plot.Markish => {
    const bands = points.map((point) => [point.period, ...interval(point)]);
    return [
      Plot.areaY(bands, { x: '0', y1: '1', y2: '2', fill: look.colour, fillOpacity: 0.15 }),
      line(points, look, { x: 'period', y: 'mean' }),
    ];
  };
  return chart({
    description: 'Mean demand stays at its first forecast under this process, and rises under a rounded ARIMA',
    legend: [process, arima],
    panels: [
      {
        x,
        y: { label: 'Mean demand', nice: true },
        marks: [Plot.ruleY([2], { strokeOpacity: 0.5 }), marks(means.process, process), marks(means.arima, arima)],
      },
    ],
  });
}
