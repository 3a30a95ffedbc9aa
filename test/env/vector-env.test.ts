import { expect, test } from 'vitest';
import { InfeasibleDemandError } from '../../src/dgp/feasibility.js';
import { arimaDemand } from '../../src/dgp/sources.js';
import { InventoryEnv } from '../../src/env/inventory-env.js';
import { VectorInventoryEnv } from '../../src/env/vector-inventory-env.js';
import { observationAt } from '../../src/problems/inventory/observation.js';
import { times } from '../dgp/statistics.js';
import { POPULATION, RANGES, someOrder, started, VARIANTS } from './episodes.js';

const seenIn = (batch, lane, varies) => ({
  ...observationAt(batch, lane),
  ...(varies && { setting: batch.settings[lane] }),
});

const SHORT = { demand: { mean: 2, sd: 3 }, leadTime: 2, periods: 5 };

test.each([
  ...VARIANTS.map((variant) => [variant, {}, 3]),
  [{ leadTime: 0 }, {}, 1],
  [{ episodeEnd: 'truncate', startingStock: -2, startingPipeline: [3] }, { purpose: 'validation' }, 7],
  [{ demand: { mean: 0.2, sd: 0.4, beta: 0.9, liftVariance: true } }, {}, 3],
  [{ demand: { mean: 500, sd: 100 } }, {}, 3],
  [{}, { source: arimaDemand() }, 3],
  [{ lostSales: true }, { population: POPULATION }, 4],
  [{ fixedCost: 2 }, { ranges: RANGES }, 4],
])('the vector env equals single envs, step by step and across resets: %j %j', (changes, options, size) => {
  const config = { ...SHORT, ...changes };
  const vector = started(new VectorInventoryEnv(config, { ...options, size }), { seed: 4 });
  const singles = times(size, (episode) => started(new InventoryEnv(config, options), { seed: 4, episode }));
  const episodes = times(size, (lane) => lane);
  const varies = 'population' in options || 'ranges' in options;
  for (let period = 0; period < 45; period++) {
    const step = vector.step(times(size, (lane) => someOrder(period, lane)));
    singles.forEach((single, lane) => {
      const { observation, reward, terminated, truncated, info } = single.step(someOrder(period, lane));
      const columns = [
        step.rewards,
        step.terminated,
        step.truncated,
        step.info.demand,
        step.info.metFromStock,
        step.info.shortage,
      ];
      const expected = [reward, +terminated, +truncated, info.demand, info.metFromStock, info.shortage];
      expect(columns.map((column) => column[lane])).toEqual(expected);
      if (terminated || truncated) {
        expect(seenIn(step.finalObservations, lane, varies)).toEqual(observation);
        episodes[lane] += size;
        single.reset({ episode: episodes[lane] });
      }
      expect(seenIn(step.observations, lane, varies)).toEqual(single.observe());
      expect(vector.observe(lane)).toEqual(single.observe());
    });
  }
  expect(Math.min(...episodes)).toBeGreaterThanOrEqual(2 * size);
  expect(vector.lifts).toBe(singles.reduce((sum, { lifts }) => sum + lifts, 0));
});

test('every step returns the same object and arrays', () => {
  const env = new VectorInventoryEnv({}, { size: 2 });
  const { observations } = env.reset();
  const first = env.step([1, 2]);
  const { rewards } = first;
  expect(env.step(Int32Array.of(1, 2))).toBe(first);
  expect(first.rewards).toBe(rewards);
  expect(first.observations).toBe(observations);
});

test("the last step's demand column can be given as the orders", () => {
  const env = started(new VectorInventoryEnv({ demand: { mean: 50, sd: 20 }, leadTime: 1 }, { size: 4 }));
  const { info, observations } = env.step([0, 0, 0, 0]);
  const ordered = info.demand.slice();
  env.step(info.demand);
  expect(observations.pipeline).toEqual(ordered);
});

test('an unseeded reset moves on to episodes that no lane has played', () => {
  const env = started(new VectorInventoryEnv({ warmUp: 0, periods: 1 }, { size: 2 }));
  env.step([0, 0]);
  env.reset();
  expect(env.saveState().lanes.map(({ episode }) => episode)).toEqual([4, 5]);
});

test.each([
  [[1, 1, -1], 'The order in lane 2 was -1'],
  [[1, 0.5, 1], 'The order in lane 1 was 0.5'],
  [Float64Array.of(1, 1, NaN), 'lane 2 was NaN'],
  [[1, 1, '1'], 'lane 2 was "1"'],
  [[1, 1, 5], '`maxOrder`, which is 4'],
  [[1, 1], 'needs 3 orders, one an environment, but got 2'],
  [undefined, 'needs 3 orders'],
])('the orders %s are refused and no lane moves', (orders, message) => {
  const env = started(new VectorInventoryEnv({ maxOrder: 4 }, { size: 3 }));
  env.step([1, 2, 3]);
  const before = env.saveState();
  expect(() => env.step(orders)).toThrow(message);
  expect(env.saveState()).toEqual(before);
});

test('after demand fails in one lane, only a reset goes on', () => {
  const env = started(new VectorInventoryEnv({ demand: { mean: 0.2, sd: 0.4, beta: 1 } }, { size: 2 }));
  expect(() => times(100, () => env.step([0, 0]))).toThrow(InfeasibleDemandError);
  expect(() => env.step([0, 0])).toThrow('Call reset()');
  expect(started(env).step([0, 0]).observations.periodsLeft[1]).toBe(111);
});

test('sizes past the limits, a missing lane and a step before reset are refused', () => {
  expect(() => new VectorInventoryEnv({}, { size: 0 })).toThrow('`size` must be a whole number from 1 to 1,000,000');
  expect(() => new VectorInventoryEnv({ leadTime: 1000 }, { size: 1e6 })).toThrow('Lower `size`');
  expect(() => new VectorInventoryEnv({}, { size: 1 }).step([0])).toThrow('Call reset()');
  expect(() => started(new VectorInventoryEnv({}, { size: 1 })).observe(1)).toThrow('from 0 to 0, not 1');
});
