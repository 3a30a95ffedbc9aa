import type { Display } from '../../../env/display.js';
import type { Config } from '../config.js';
import type { TraceRow } from '../observation.js';
import { orderCurves } from './order-curves.js';

export const display: Display<Config> = {
  traceColumns: [
    'episode',
    'period',
    'warmUp',
    'forecast',
    'mse',
    'inventoryPosition',
    'order',
    'demand',
    'metFromStock',
    'onHand',
    'shortage',
    'cost',
  ] satisfies (keyof TraceRow)[],
  episode: ({ lostSales }) => ({
    forecasts: ({ forecast }: TraceRow) => [forecast],
    series: [
      { name: 'stock', unit: 'Net stock', kind: 'level', read: ({ onHand, shortage }: TraceRow) => onHand - shortage },
      { name: 'orders', unit: 'Units ordered', kind: 'flow', read: ({ order }: TraceRow) => order },
    ],
    caption: `Stock is counted at the end of a period. Below 0 it shows ${lostSales ? 'the sales lost in that period' : 'backorders'}.`,
  }),
  actionCurves: (config, policies) => ({
    heading: 'What each policy orders',
    caption:
      "In each panel one part of the state moves. What the title does not name is as in an episode's first period, " +
      'except that the MSE keeps its ratio to the forecast. Each order under way is about one forecast, as far as ' +
      'the position reaches, and the rest is on hand.',
    curves: orderCurves(config, policies),
  }),
};
