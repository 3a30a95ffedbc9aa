// A small problem with two quantities, and a source of demand, in a file that worker threads can load.
import { defineProblem } from '../../../src/index.js';

export const twoSources = defineProblem({
  name: 'two-sources',
  settings: { most: { default: 5, whole: true }, fixedCost: { default: 0 } },
  defaults: { demand: { mean: 2, sd: 1.5, alpha: 0 }, episodeEnd: 'truncate', periods: 30, warmUp: 5 },
  start: () => ({ stock: 0, underWay: 0 }),
  actions: ({ most }) => ({ slow: { max: most }, fast: { max: most } }),
  step({ stock, underWay }, { slow, fast }, { demand }, { fixedCost }) {
    const left = stock + underWay + fast - demand;
    return {
      state: { stock: left, underWay: slow },
      costs: { stock: Math.max(left, -9 * left), premium: 2 * fast, fixed: slow > 0 ? fixedCost : 0 },
    };
  },
  bounds: () => ({ stock: [-25, 25] }),
});

export const source = {
  start:
    ({ random }) =>
    () =>
      random.below(5),
};
