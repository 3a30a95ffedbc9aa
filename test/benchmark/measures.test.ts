import { expect, test } from 'vitest';
import { evaluate, InventoryEnv, optimal, replayDemand, s1a, s2 } from '../../src/index.js';

test('the warm-up counts in the total cost, and in no other measure', async () => {
  // Ordering 2 a period leaves 1 short after the warm-up, and then 0 and 2 short. It meets 1 of 1 and 2 of 4 on time.
  const source = replayDemand([
    [3, 1, 4],
    [3, 1, 4],
  ]);
  const config = { leadTime: 0, warmUp: 1, periods: 2 };
  const { policies } = await evaluate(config, [{ name: 'two', act: () => 2 }], { source, episodes: 2 });
  expect(policies[0]).toMatchObject({ cost: { mean: 9 }, totalCost: { mean: 27 }, fillRate: 0.6, inStockRate: 0.5 });
});

test('of many episodes, each is played once', async () => {
  const source = {
    start:
      ({ episode }) =>
      () =>
        episode,
  };
  const config = { leadTime: 0, warmUp: 0, periods: 1, penaltyCost: 1 };
  const options = { source, episodes: 5000, episodeCosts: true };
  const { policies } = await evaluate(config, [{ name: 'idle', act: () => 0 }], options);
  expect(policies[0].episodeCosts).toEqual([...Array(5000).keys()]);
});

test('S2 removes none of its own excess over the optimum, and the optimum all of it', async () => {
  const config = { demand: { mean: 0.5, sd: 1, alpha: 0.2 }, leadTime: 1, periods: 30 };
  const { policies } = await evaluate(config, [s2, optimal, s1a], { episodes: 500 });
  const [ofS2, least, ofS1] = policies.map(({ cost }) => cost.mean);
  const expected = [0, 1, (ofS2 - ofS1) / (ofS2 - least)].map((share) => expect.closeTo(share, 9));
  expect(policies.map(({ excessRemoved }) => excessRemoved)).toEqual(expected);
});

test('test episodes draw other settings than training episodes do', () => {
  const env = new InventoryEnv({}, { ranges: { mean: [1, 9] } });
  const meanFor = (purpose) => env.reset({ seed: 0, purpose }).observation.forecast;
  expect(new Set(['test', 'training', 'validation'].map(meanFor)).size).toBe(3);
});
