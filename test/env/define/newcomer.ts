import { z } from 'zod';
import { defineProblem } from '../../../src/index.js';

/** Two stores behind a depot, with every optional part of a definition. It is also compiled: see types.test.ts. */
export const depot = defineProblem({
  name: 'depot',
  settings: {
    penalty: [9, 4],
    rush: false,
    pricing: z.enum(['flat', 'dear']).default('flat'),
    most: { default: 6, whole: true },
  },
  defaults: { periods: 12, warmUp: 2 },
  demands: () => [
    { mean: 2, sd: 1.5, alpha: 0 },
    { mean: 1, sd: 1, alpha: 0.1 },
  ],
  draws: () => ({ share: 'uniform', breaks: [0.9, 0.1] }),
  start: () => ({ depot: 4, stores: [0, 0], wear: 0 }),
  hidden: ['wear'],
  actions: ({ most }) => ({ buy: { max: most }, ship: { max: 3, length: 2 } }),
  limit({ buy, ship }, { depot }) {
    const share = Math.min(1, depot / Math.max(1e-9, ship[0] + ship[1]));
    return { buy, ship: ship.map((units) => units * share) };
  },
  step({ depot, stores, wear }, { buy, ship }, { demand, share, breaks }, { penalty, pricing, rush }) {
    const left = stores.map((stock, at) => stock + ship[at] - demand[at]);
    return {
      state: { depot: Math.max(0, depot - ship[0] - ship[1]) + share * buy, stores: left, wear: wear + breaks },
      costs: {
        stock: left.reduce((sum, stock, at) => sum + Math.max(stock, -penalty[at] * stock), 0),
        buying: buy * (pricing === 'dear' || rush ? 2 : 1) + wear,
      },
    };
  },
  rules: {
    levels: {
      parameters: () => ({ level: { start: 3, whole: true } }),
      act: ({ depot, stores, forecast }, { level }) => ({
        buy: 3 * level - depot,
        ship: stores.map((stock, at) => level * forecast[at] - stock),
      }),
    },
  },
  features: ({ depot, stores }) => [depot / 10, ...stores.map((stock) => stock / 10)],
  decode: ([buy, ...ship]) => ({ buy: 3 * (buy + 1), ship: ship.map((output) => 2 * (output + 1)) }),
});

export const mistakes = () =>
  defineProblem({
    name: 'mistakes',
    settings: { price: 1 },
    draws: () => ({ arrives: [0.5, 0.5] }),
    start: () => ({ stock: 0, secret: 0 }),
    hidden: ['secret'],
    actions: () => ({ order: { max: 3 } }),
    step(state, action, chance, setting) {
      // @ts-expect-error
      state.stok;
      // @ts-expect-error
      action.ordr;
      // @ts-expect-error
      chance.arives;
      // @ts-expect-error
      setting.prize;
      return { state, costs: { all: state.stock + action.order * setting.price * chance.arrives } };
    },
    rules: {
      // @ts-expect-error
      peeks: { act: ({ secret }) => ({ order: secret }) },
      // @ts-expect-error
      misnames: { act: () => ({ ordr: 1 }) },
    },
    // @ts-expect-error
  })({ prize: 2 });
