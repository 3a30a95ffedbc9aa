import type { OrderCurve, ProbedState } from '../../benchmark/order-curves.js';
import { chart, dots, line, type Panel, wholeTicks } from '../chart.js';
import type { Look } from '../looks.js';
import type { Markup } from '../markup.js';
import { figure, section } from '../page.js';

const LABELS: Record<keyof ProbedState, string> = {
  inventoryPosition: 'Inventory position',
  forecast: 'Forecast',
  sd: 'Forecast error (sd)',
  periodsLeft: 'Periods left',
};

const rounded = (value: number): string => value.toLocaleString('en-US', { maximumSignificantDigits: 3 });

function panel({ varied, states, orders }: OrderCurve, looks: readonly Look[]): Panel {
  const [{ forecast, sd, inventoryPosition }] = states;
  const isWhole = varied === 'inventoryPosition' || varied === 'periodsLeft';
  const spacing = Math.max(looks.length, Math.ceil(states.length / 3));
  return {
    title:
      varied === 'inventoryPosition'
        ? `Forecast ${rounded(forecast)}, sd ${rounded(sd)}`
        : `Position ${inventoryPosition.toLocaleString('en-US')}`,
    x: {
      label: LABELS[varied],
      reverse: varied === 'periodsLeft',
      ticks: 4,
      ...(isWhole && { tickFormat: wholeTicks }),
    },
    y: { label: 'Units ordered', zero: true, nice: true, tickFormat: wholeTicks },
    marks: looks.map((look, policy) => {
      const points = states.map((state, index) => [state[varied], orders[policy][index]]);
      // Each policy has its symbols elsewhere, so that lines which coincide can still be told apart.
      const marked = points.filter((_, index) => index % spacing === Math.floor((policy * spacing) / looks.length));
      return [line(points, look), dots(marked, look, { r: 3.5 })];
    }),
  };
}

export function ordersSection(curves: readonly OrderCurve[], looks: readonly Look[]): Markup {
  const svg = chart({
    description: "Each policy's order as a function of the state",
    legend: looks,
    columns: curves.length === 4 ? 2 : Math.min(3, curves.length),
    height: 260,
    panels: curves.map((curve) => panel(curve, looks)),
  });
  return section(
    'What each policy orders',
    figure(
      svg,
      "In each panel one part of the state moves. What the title does not name is as in an episode's first period, " +
        'except that the MSE keeps its ratio to the forecast. Each order under way is about one forecast, as far as ' +
        'the position reaches, and the rest is on hand.',
    ),
  );
}
