import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InfeasibleDemandError } from '../../src/dgp/feasibility.js';
import { generateDemand } from '../../src/dgp/generate.js';
import { InventoryEnv } from '../../src/env/inventory-env.js';
import { InputError } from '../../src/errors.js';
import { times, total } from '../dgp/statistics.js';
import { play, someOrder, started, VARIANTS } from './episodes.js';

const BUSY = { demand: { mean: 20, sd: 8 }, leadTime: 1, periods: 10 };
const demandsOf = (env, orderAt = someOrder) => play(env, 14, orderAt).map(({ info }) => info.demand);

test('the first observation shows the default setting with nothing on hand or on order', () => {
  expect(new InventoryEnv().reset({ seed: 3 })).toStrictEqual({
    observation: {
      inventoryPosition: 0,
      onHand: 0,
      backorders: 0,
      pipeline: [0, 0, 0, 0, 0],
      forecast: 0.5,
      mse: 4,
      periodsLeft: 112,
    },
    info: { seed: 3, episode: 0 },
  });
});

test.each(VARIANTS)('units are conserved and costs add up, with %o', (variant) => {
  const conserves = (leadTime, startingStock, orders, seed) => {
    const config = { demand: { mean: 2, sd: 2 }, leadTime, startingStock, holdingCost: 0.5, ...variant };
    const env = started(new InventoryEnv(config), { seed });
    let gone = 0;
    orders.forEach((order, period) => {
      const { observation, reward, info } = env.step(order);
      const { onHand, backorders, pipeline, inventoryPosition } = observation;
      gone += variant.lostSales ? info.metFromStock : info.demand;
      const arrived = total(orders.slice(0, Math.max(0, period + 1 - leadTime)));
      const short = variant.lostSales ? info.demand - info.metFromStock : backorders;
      const holds = {
        stock: onHand - backorders === startingStock + arrived - gone,
        pipeline: total(pipeline) === total(orders.slice(0, period + 1)) - arrived,
        position: inventoryPosition === onHand - backorders + total(pipeline),
        met: info.metFromStock === Math.max(0, info.demand - short),
        reward: reward === -(0.5 * onHand + 9 * short + (order > 0 ? (variant.fixedCost ?? 0) : 0)),
        parts: info.cost === info.holdingCost + info.penaltyCost + info.fixedCost,
        space: env.observationSpace.contains(observation),
      };
      expect(Object.keys(holds).filter((name) => !holds[name])).toEqual([]);
    });
  };
  const starts = fc.integer({ min: variant.lostSales ? 0 : -9, max: 9 });
  const orders = fc.array(fc.nat(4), { minLength: 20, maxLength: 40 });
  fc.assert(fc.property(fc.nat(6), starts, orders, fc.nat(), conserves), { seed: 1, numRuns: 40 });
});

test('an episode is its warm-up and its periods, and ends as terminated', () => {
  const steps = play(started(new InventoryEnv({ leadTime: 0, periods: 2 })), 4);
  const seen = steps.map((step) => [step.observation.periodsLeft, step.info.warmUp, step.terminated, step.truncated]);
  expect(seen).toEqual([
    [3, true, false, false],
    [2, true, false, false],
    [1, false, false, false],
    [0, false, true, false],
  ]);
});

test('an ongoing problem hides the periods left, and ends as truncated', () => {
  const steps = play(started(new InventoryEnv({ warmUp: 0, periods: 2, episodeEnd: 'truncate' })), 2);
  expect(steps.map((step) => [step.observation.periodsLeft, step.terminated, step.truncated])).toEqual([
    [null, false, false],
    [null, false, true],
  ]);
});

test('a step before the first reset or after the end throws', () => {
  const env = new InventoryEnv({ warmUp: 0, periods: 1 });
  expect(() => env.step(0)).toThrow('Call reset() before step()');
  expect(() => env.render()).toThrow('Call reset()');
  started(env).step(0);
  expect(() => env.step(0)).toThrow('The episode is over');
});

describe("an episode's demand", () => {
  const path = (options) => Array.from(generateDemand(BUSY.demand, { periods: 14, ...options }), (row) => row.demand);

  test('is that of generateDemand, whatever the orders, costs and variant', () => {
    const expected = path({ seed: 5, purpose: 'training' });
    for (const variant of VARIANTS) {
      const env = () => started(new InventoryEnv({ ...BUSY, ...variant }), { seed: 5 });
      expect([demandsOf(env()), demandsOf(env(), () => 0)]).toEqual([expected, expected]);
    }
  });

  test('starts over at seed 0, and goes on to the next episode without a seed', () => {
    const env = started(new InventoryEnv(BUSY, { purpose: 'test' }), { seed: 9 });
    env.step(1);
    env.reset({ seed: 0 });
    expect(times(3, () => demandsOf(env))).toEqual(times(3, (episode) => path({ seed: 0, episode })));
  });

  test('can be picked by episode and purpose, which then hold', () => {
    const env = started(new InventoryEnv(BUSY), { seed: 2, episode: 70, purpose: 'validation' });
    const expected = [70, 71].map((episode) => path({ seed: 2, episode, purpose: 'validation' }));
    expect([demandsOf(env), demandsOf(env)]).toEqual(expected);
  });
});

test('observations are fresh: changing one changes nothing else', () => {
  const env = started(new InventoryEnv());
  const first = env.step(3).observation;
  const copy = structuredClone(first);
  env.observe().pipeline.fill(99);
  expect(env.step(1).observation.pipeline).toEqual([0, 0, 0, 3, 1]);
  expect(first).toEqual(copy);
});

test.each([
  [-1, 'Use Math.max(0, order)'],
  [1.5, 'Round it'],
  [NaN, 'The order was NaN'],
  [Infinity, 'The order was Infinity'],
  ['2', 'The order was "2"'],
  [2n, 'The order was 2n'],
  [undefined, 'The order was undefined'],
  [null, 'The order was null'],
  [2e15, 'Order less'],
])('the order %s is refused and leaves the state as it was', (order, message) => {
  for (const variant of VARIANTS) {
    const env = started(new InventoryEnv(variant));
    play(env, 3);
    const before = env.saveState();
    expect(() => env.step(order)).toThrow(InputError);
    expect(() => env.step(order)).toThrow(message);
    expect(env.saveState()).toEqual(before);
  }
});

test('an order above maxOrder is refused, not cut', () => {
  const env = started(new InventoryEnv({ maxOrder: 4 }));
  expect(() => env.step(5)).toThrow('`maxOrder`, which is 4');
  expect(env.step(4).observation).toMatchObject({ pipeline: [0, 0, 0, 0, 4], periodsLeft: 111 });
  expect(env.actionSpace.n).toBe(5);
});

test.each([{ seed: -1 }, { seed: 0.5 }, { sead: 1 }, { seed: 1, purpose: 'train' }, 7, null])(
  'reset(%o) is refused and leaves the state as it was',
  (options) => {
    const env = started(new InventoryEnv());
    play(env, 3);
    const before = env.saveState();
    expect(() => env.reset(options)).toThrow(InputError);
    expect(env.saveState()).toEqual(before);
  },
);

test('an infeasible path stops with its state intact, or is lifted when asked', () => {
  const demand = { mean: 0.2, sd: 0.4, alpha: 0.01, beta: 1 };
  const env = started(new InventoryEnv({ demand }));
  expect(() => play(env, 100)).toThrow(InfeasibleDemandError);
  const before = env.saveState();
  expect(() => env.step(1)).toThrow(InfeasibleDemandError);
  expect(env.saveState()).toEqual(before);

  const lifting = started(new InventoryEnv({ demand: { ...demand, liftVariance: true } }));
  const steps = play(lifting, 100);
  const onBoundary = steps.filter(({ observation: { forecast, mse } }) => mse === forecast * (1 - forecast));
  expect(onBoundary.length).toBeGreaterThan(10);
  expect(lifting.lifts).toBe(onBoundary.length);
});

test('render gives the state as one line', () => {
  const env = started(new InventoryEnv({ demand: { mean: 2, sd: 0 }, leadTime: 2 }));
  env.step(7);
  expect(env.render()).toBe(
    'played 1/106 | on hand 0 | backorders 2 | pipeline [0 7] | position 5 | forecast 2.000 | sd 0.000',
  );
});
