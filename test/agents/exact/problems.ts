import { defineProblem } from '../../../src/index.js';

/** One item, as `inventory` plays it. `highest` caps the position, and the arriving order is counted as stock at once. */
export const oneItem = defineProblem({
  name: 'one-item',
  settings: { leadTime: 1, penaltyCost: 9, fixedCost: 0, unitCost: 0, lostSales: true, highest: 20, lowest: 40 },
  defaults: { demand: { mean: 2, sd: 1.5, alpha: 0 }, episodeEnd: 'truncate', warmUp: 0 },
  start: ({ leadTime }) => ({ stock: 0, later: new Array(Math.max(0, leadTime - 1)).fill(0) }),
  actions: ({ highest, lowest, lostSales }) => ({ order: { max: lostSales ? highest : highest + lowest } }),
  limit: ({ order }, { stock, later }, { highest }) => ({
    order: Math.min(order, highest - later.reduce((sum, each) => sum + each, stock)),
  }),
  step({ stock, later }, { order }, { demand }, { leadTime, penaltyCost, fixedCost, unitCost, lostSales }) {
    const left = stock + (leadTime === 0 ? order : 0) - demand;
    const due = leadTime === 0 ? 0 : (later[0] ?? order);
    return {
      state: {
        stock: (lostSales ? Math.max(0, left) : left) + due,
        later: leadTime > 1 ? [...later.slice(1), order] : later,
      },
      costs: {
        stock: Math.max(left, -penaltyCost * left),
        ordering: order > 0 ? fixedCost + unitCost * order : 0,
      },
    };
  },
  bounds: ({ lowest }) => ({ stock: [-lowest, Infinity] }),
});
