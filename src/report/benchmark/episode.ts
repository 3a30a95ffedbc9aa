import * as Plot from '@observablehq/plot';
import type { ExampleEpisode } from '../../benchmark/example-episode.js';
import { episodeLength } from '../../env/setting.js';
import type { TraceRow } from '../../problems/inventory/observation.js';
import { chart, line, type Panel, shortName, wholeTicks } from '../chart.js';
import type { Look } from '../looks.js';
import type { Markup } from '../markup.js';
import { figure, section } from '../page.js';

const netStock = ({ onHand, shortage }: TraceRow): number => onHand - shortage;

/** From 0, and the same for all policies, so that their panels can be compared by eye. */
function sharedRange(traces: readonly TraceRow[][], value: (row: TraceRow) => number): [number, number] {
  const values = traces.flat().map(value);
  return [values.reduce((a, b) => Math.min(a, b), 0), values.reduce((a, b) => Math.max(a, b), 1)];
}

export function episodeSection({ episode, config, traces }: ExampleEpisode, looks: readonly Look[]): Markup {
  const [first] = traces;
  const x = { label: 'Period', domain: [0.5, first.length + 0.5], tickFormat: wholeTicks };
  const warmUp = Plot.rectX([Math.min(config.warmUp, first.length) + 0.5], { x1: 0.5, x2: (end) => end, fill: '#eee' });
  const bars = (trace: TraceRow[], y: keyof TraceRow, fill: string): Plot.Markish =>
    Plot.rectY(trace, { x1: ({ period }) => period - 0.4, x2: ({ period }) => period + 0.4, y, fill });
  const panel = (title: string, label: string, domain: number[] | undefined, ...marks: Plot.Markish[]): Panel => ({
    title,
    x,
    y: { label, domain, nice: true, tickSpacing: 28, tickFormat: wholeTicks },
    marks: [warmUp, ...marks, Plot.ruleY([0], { strokeOpacity: 0.4 })],
  });

  const forecast = Plot.line(first, { x: 'period', y: 'forecast' });
  const demandRange = sharedRange([first], ({ demand, forecast }) => Math.max(demand, forecast));
  const demand = panel(
    'Demand (bars) and its forecast',
    'Units',
    demandRange,
    bars(first, 'demand', '#8c959f'),
    forecast,
  );
  const [stockRange, orderRange] = [sharedRange(traces, netStock), sharedRange(traces, ({ order }) => order)];
  const panels = traces.flatMap((trace, index) => {
    const look = { ...looks[index], dash: 'none' };
    const stock = { x: 'period', y: netStock, curve: 'step' } as const;
    const area = Plot.areaY(trace, { ...stock, fill: look.colour, fillOpacity: 0.15 });
    return [
      panel(`${shortName(look.name)}: stock`, 'Net stock', stockRange, area, line(trace, look, stock)),
      panel(`${shortName(look.name)}: orders`, 'Units ordered', orderRange, bars(trace, 'order', look.colour)),
    ];
  });

  const cut = first.length < episodeLength(config) ? ` These are its first ${first.length} periods.` : '';
  return section(
    'One episode',
    figure(
      chart({ description: 'The demand of one episode', panels: [demand], height: 190 }),
      `Test episode ${episode}, picked because its demand is near the expected amount.${cut} The warm-up is shaded.`,
    ),
    figure(
      chart({ description: "Each policy's stock and orders in that episode", panels, columns: 2, height: 180 }),
      `Stock is counted at the end of a period. Below 0 it shows ${config.lostSales ? 'the sales lost in that period' : 'backorders'}.`,
    ),
  );
}
