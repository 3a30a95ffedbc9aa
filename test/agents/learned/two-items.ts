import { defineProblem } from '../../../src/index.js';

/** Two items with steady demand of 2 and 6, so the best action is known. The files of format version 2 are of this problem. */
export const twoItems = defineProblem({
  name: 'two-items',
  settings: { penaltyCost: 4 },
  defaults: { demand: { mean: 4, sd: 0, alpha: 0 }, periods: 10, warmUp: 2, episodeEnd: 'truncate' },
  demands: () => [2, 6].map((mean) => ({ mean, sd: 0, alpha: 0 })),
  draws: () => ({ price: 'uniform' }),
  start: () => ({ stock: [0, 0] }),
  actions: () => ({ order: { length: 2, max: 12 } }),
  step({ stock }, { order }, { demand, price }, { penaltyCost }) {
    const left = stock.map((units, item) => units + order[item] - demand[item]);
    const cost = left.reduce((sum, units) => sum + Math.max(units, -penaltyCost * units), 0);
    return { state: { stock: left }, costs: { stock: cost, fee: price / 100 } };
  },
});
