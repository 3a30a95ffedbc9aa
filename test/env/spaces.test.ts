import { expect, test } from 'vitest';
import { InventoryEnv } from '../../src/env/inventory-env.js';
import { Box, Discrete, Interval } from '../../src/env/spaces.js';
import { times } from '../dgp/statistics.js';
import { RANGES } from './episodes.js';

test.each([
  ['Discrete', new Discrete(5)],
  ['Interval', new Interval(-1, 1)],
  ['Interval open above', new Interval(2, Infinity)],
  ['Interval open below', new Interval(-Infinity, 2)],
  ['Box', new Box(3, 0.1, 0.3)],
  ['open Box', new Box(3)],
  ['orders', new InventoryEnv().actionSpace],
  ['capped orders', new InventoryEnv({ maxOrder: 1 }).actionSpace],
  ['observations', new InventoryEnv().observationSpace],
  ['lost-sales observations', new InventoryEnv({ lostSales: true, episodeEnd: 'truncate' }).observationSpace],
  ['observations with a setting', new InventoryEnv({}, { ranges: RANGES }).observationSpace],
])('%s: samples are members, and follow the seed', (_, space) => {
  const samples = (seed) => {
    space.seed(seed);
    return times(100, () => space.sample());
  };
  expect(samples(0).filter((sample) => !space.contains(sample))).toEqual([]);
  expect(samples(0)).toEqual(samples(0));
  expect(samples(0)).not.toEqual(samples(1));
  expect([null, undefined, '1', NaN, Infinity, {}, []].filter((value) => space.contains(value))).toEqual([]);
});

test('spaces end at their bounds', () => {
  const members = (space, values) => values.filter((value) => space.contains(value));
  expect(members(new Discrete(3), [-1, 0, 0.5, 2, 3])).toEqual([0, 2]);
  expect(members(new Interval(-1, 1), [-1.01, -1, 1, 1.01])).toEqual([-1, 1]);
  const inside = Float32Array.of(0, 0.1);
  const outside = [[0, 0], Float32Array.of(0), Float32Array.of(0, 0.2), Float32Array.of(0, NaN)];
  expect(members(new Box(2, 0, 0.1), [inside, ...outside])).toEqual([inside]);
});

test('without a cap any order is a member, but samples stay near the demand', () => {
  const { actionSpace } = new InventoryEnv();
  expect(actionSpace.contains(1e15)).toBe(true);
  expect(new Set(times(200, () => actionSpace.sample()))).toEqual(new Set([0, 1, 2, 3]));
});

test.each([
  { inventoryPosition: 1 },
  { onHand: 1, backorders: 1 },
  { pipeline: [0] },
  { forecast: -1 },
  { mse: NaN },
  { periodsLeft: 113 },
  { periodsLeft: null },
])('an observation changed by %o is no member', (changes) => {
  const env = new InventoryEnv();
  expect(env.observationSpace.contains({ ...env.reset().observation, ...changes })).toBe(false);
});

test('an empty or reversed space is refused', () => {
  expect(() => new Discrete(0)).toThrow('a whole number from 1');
  expect(() => new Box(0)).toThrow('a whole number from 1');
  expect(() => new Interval(1, 0)).toThrow('Give the lower bound first');
});
