// Demand against the forecast that the fit made for it, for all items together and for the busiest.
import * as Plot from '@observablehq/plot';
import type { ItemHistory } from '../data/fit/item-history.js';
import type { Fit } from '../data/fit/result.js';
import { fittedForecasts } from '../data/fit/seasonal-item.js';
import { chart, line, type Panel, shortName, wholeTicks } from './chart.js';
import type { Look } from './looks.js';
import type { Markup } from './markup.js';
import { figure } from './page.js';

const MOST_ITEMS = 3;
/** More would not show a weekly season. */
const MOST_PERIODS = 160;

const DEMAND: Look = { name: 'demand', colour: '#999999', symbol: 'circle', dash: 'none', only: 'line' };
const FORECAST: Look = { name: 'forecast', colour: '#0072b2', symbol: 'circle', dash: '5 4', only: 'line' };

type Row = [period: number, demand: number, forecast: number];

const periodAxis = { label: 'Period', tickFormat: wholeTicks };

function panelOf(title: string, all: readonly Row[]): Panel {
  const rows = all.slice(-MOST_PERIODS);
  return {
    title,
    x: periodAxis,
    y: { label: 'Units', zero: true, nice: true },
    marks: [line(rows, DEMAND, { x: '0', y: '1', strokeWidth: 1.5 }), line(rows, FORECAST, { x: '0', y: '2' })],
  };
}

const seasonPanel = (season: readonly number[]): Panel => ({
  title: 'Seasonal indices, from the first period on',
  x: periodAxis,
  y: { label: 'Index', zero: true, nice: true },
  marks: [
    Plot.ruleY([1], { stroke: DEMAND.colour }),
    line(
      season.map((index, at) => [at + 1, index]),
      { ...FORECAST, colour: '#d55e00', dash: 'none' },
    ),
  ],
});

export function forecastFigure({ items, leftOut, seasonAndTrend }: Fit, histories: readonly ItemHistory[]): Markup {
  const late = new Set(leftOut);
  const begun = histories.filter(({ id }) => !late.has(id));
  const rowsOf = (index: number): Row[] => {
    const { values, offset, forecasts } = fittedForecasts(items[index], begun[index]);
    return values.map((value, at) => [offset + at + 1, value, forecasts[at]]);
  };
  const totals = new Map<number, Row>();
  for (const index of items.keys()) {
    for (const [period, demand, forecast] of rowsOf(index)) {
      const [, demands, forecasts] = totals.get(period) ?? [period, 0, 0];
      if (!Number.isNaN(demand)) totals.set(period, [period, demands + demand, forecasts + forecast]);
    }
  }
  const busiest = [...items.keys()].sort((a, b) => items[b].totalDemand - items[a].totalDemand).slice(0, MOST_ITEMS);
  const panels = [
    ...(items.length > 1
      ? [
          panelOf(
            'All items together',
            [...totals.values()].sort(([a], [b]) => a - b),
          ),
        ]
      : []),
    ...busiest.map((index) => panelOf(shortName(items[index].id), rowsOf(index))),
    ...(seasonAndTrend?.season ? [seasonPanel(seasonAndTrend.season)] : []),
  ];
  const span = totals.size > MOST_PERIODS ? ` The last ${MOST_PERIODS} periods are shown.` : '';
  return figure(
    chart({ description: 'Demand and its forecast', panels, columns: 1, height: 220, legend: [DEMAND, FORECAST] }),
    `Demand against the forecast made a period before${items.length > MOST_ITEMS ? ', with the busiest items singly' : ''}. The fit has seen these periods. Those out of stock are left out.${span}`,
  );
}
