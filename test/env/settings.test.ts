import { expect, test } from 'vitest';
import { InventoryEnv } from '../../src/env/inventory-env.js';
import { expectMean, times } from '../dgp/statistics.js';
import { POPULATION, RANGES } from './episodes.js';

function drawn(options, count) {
  const env = new InventoryEnv({ leadTime: 2, fixedCost: 3 }, options);
  return times(count, () => env.reset().observation.setting);
}

test('episodes draw the items of a population evenly, and keep the rest of the config', () => {
  const settings = drawn({ population: POPULATION }, 3000);
  for (const { mean, sd, alpha, leadTime = 2 } of POPULATION.items) {
    const own = settings.filter(({ demand }) => demand.mean === mean);
    expect(Math.abs(own.length - 1000)).toBeLessThan(110);
    const warmUp = 2 * (leadTime + 1);
    expect(own[0]).toMatchObject({ demand: { sd, alpha, beta: alpha }, leadTime, warmUp, fixedCost: 3 });
  }
});

test('episodes draw from ranges: amounts evenly on a log scale, alpha and the lead time evenly', () => {
  const settings = drawn({ ranges: RANGES }, 2000);
  const column = (of) => settings.map(of);
  expect(new Set(column(({ leadTime }) => leadTime))).toEqual(new Set([0, 1, 2, 3, 4, 5, 6]));
  expect(settings.every(({ demand }) => demand.mean >= 0.1 && demand.mean <= 100)).toBe(true);
  expectMean(
    column(({ demand }) => Math.log10(demand.mean)),
    0.5,
  );
  expectMean(
    column(({ demand }) => demand.alpha),
    0.15,
  );
  expectMean(
    column(({ penaltyCost }) => Math.log10(penaltyCost)),
    1,
  );
});

test("an episode's setting depends on its seed and number alone", () => {
  const env = new InventoryEnv({ leadTime: 2, fixedCost: 3 }, { ranges: RANGES });
  const fifth = drawn({ ranges: RANGES }, 5)[4];
  expect(env.reset({ seed: 0, episode: 4 }).observation.setting).toEqual(fifth);
  expect(env.reset({ seed: 1, episode: 4 }).observation.setting).not.toEqual(fifth);
});

test.each([
  [{ population: POPULATION, ranges: RANGES }, 'Give one'],
  [{ population: { items: [] } }, 'at least one item'],
  [
    { population: { items: [{ id: 'bolt', mean: 0.5, sd: 0.1, alpha: 0 }] } },
    'Item "bolt" of the population: No whole',
  ],
  [{ ranges: { mean: [5, 1] } }, 'the smaller number first'],
  [{ ranges: { sd: [1, 5] } }, 'Unknown field "ranges.sd"'],
  [{ seed: 1 }, 'Unknown field "seed" in the environment options'],
])('bad options are refused: %#', (options, message) => {
  expect(() => new InventoryEnv({}, options)).toThrow(message);
});
