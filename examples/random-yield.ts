// One item whose supplier is unreliable: an order arrives after two periods in full, or not at all.
// npx inventory-gym benchmark --problem ./examples/random-yield.ts --policies optimal,tuned
import { defineProblem } from 'inventory-gym';

export default defineProblem({
  name: 'random-yield',
  settings: {
    reliability: { default: 0.8, max: 1, help: 'the chance that an order arrives' },
    capacity: { default: 3, help: 'the largest order, in periods of mean demand' },
    holdingCost: { default: 1, help: 'per unit on hand and period' },
    penaltyCost: { default: 9, help: 'per unit on backorder and period' },
  },
  defaults: { demand: { mean: 4, sd: 2, alpha: 0 }, episodeEnd: 'truncate', warmUp: 40 },

  // Chance besides demand: the probabilities of 0 (lost) and 1 (arrives).
  draws: ({ reliability }) => ({ arrives: [1 - reliability, reliability] }),
  // Stock below 0 is backorders. The pipeline holds the last two orders, the sooner one first.
  start: () => ({ stock: 0, pipeline: [0, 0] }),
  actions: ({ capacity, demand }) => ({ order: { max: Math.ceil(capacity * demand.mean) } }),

  step({ stock, pipeline }, { order }, { demand, arrives }, { holdingCost, penaltyCost }) {
    const left = stock + arrives * pipeline[0] - demand;
    const onHand = Math.max(0, left);
    const shortage = Math.max(0, -left);
    return {
      state: { stock: left, pipeline: [pipeline[1], order] },
      costs: { holding: holdingCost * onHand, penalty: penaltyCost * shortage },
      service: { metFromStock: Math.max(0, demand - shortage), shortage, onHand },
    };
  },

  // Stock has no natural end, so the exact solver is told where to stop looking.
  bounds: ({ demand: { mean, sd } }) => ({ stock: [-8 * (mean + sd), 8 * (mean + sd)] }),

  rules: {
    // Order up to a level that follows the forecast, and count on only a share of what is under way.
    'base-stock': {
      parameters: () => ({ cover: 3, safety: 3, trust: 1 }),
      act({ stock, pipeline, forecast, mse }, { cover, safety, trust }) {
        const level = cover * forecast + safety * Math.sqrt(mse);
        return { order: level - stock - trust * (pipeline[0] + pipeline[1]) };
      },
    },
  },
});
