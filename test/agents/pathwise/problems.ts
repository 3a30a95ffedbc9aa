import { defineProblem } from '../../../src/index.js';

/** A depot and two shops: three quantities, a limit, two demand streams, a draw, and a hidden index into a table. */
export const depot = defineProblem({
  name: 'depot',
  defaults: { demand: { mean: 4, sd: 2, alpha: 0.1 }, periods: 12, warmUp: 2 },
  demands: () => [{}, { mean: 2 }],
  draws: () => ({ spoils: [0.7, 0.3] }),
  start: () => ({ depot: 6, shops: [3, 0], worn: 0, day: 0 }),
  hidden: ['worn', 'day'],
  actions: () => ({ buy: { max: 30 }, send: { length: 2, max: 20 } }),
  limit({ buy, send }, { depot }) {
    const share = Math.min(1, depot / (send[0] + send[1] || 1));
    return { buy, send: send.map((each) => share * each) };
  },
  step({ depot, shops, worn, day }, { buy, send }, { demand, spoils }) {
    const net = shops.map((stock, shop) => stock + send[shop] - demand[shop]);
    const left = net.map((stock) => Math.max(0, stock));
    const next = depot - send[0] - send[1] + (1 - 0.5 * spoils) * buy;
    return {
      state: { depot: next, shops: left, worn: 0.5 * worn + buy, day: (day + 1) % 3 },
      costs: {
        holding: 0.3 * next + left[0] + left[1],
        penalty: [6, 9, 12][day] * (left[0] - net[0] + left[1] - net[1]),
        wear: 0.01 * worn * worn,
      },
    };
  },
});

/** Stock lasts one period and demand is 1 to 10, all as likely. The best order is the newsvendor's: 8. */
export const newsvendor = (more = {}) =>
  defineProblem({
    name: 'newsvendor',
    defaults: { demand: { mean: 5, sd: 3, alpha: 0 }, periods: 10, warmUp: 0 },
    draws: () => ({ wanted: [0, ...new Array(10).fill(0.1)] }),
    start: () => ({ last: 0 }),
    actions: () => ({ order: { max: 20 } }),
    step: (_, { order }, { wanted }) => ({
      state: { last: order },
      costs: { holding: Math.max(0, order - wanted), penalty: 3 * Math.max(0, wanted - order) },
    }),
    ...more,
  })();
