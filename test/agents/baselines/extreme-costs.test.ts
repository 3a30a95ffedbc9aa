import { expect, test } from 'vitest';
import { evaluate, s1a, s1b } from '../../../src/index.js';

test('where the target rounds to 1, S1 takes the normal quantile of the tail', () => {
  // The standard normal has 1e-20 above 9.26234.
  const config = { demand: { mean: 1000, sd: 1000, alpha: 0 }, leadTime: 0, holdingCost: 1e-8, penaltyCost: 1e12 };
  for (const policy of [s1a, s1b]) expect(policy(config).level({ forecast: 1000, mse: 1e6 })).toBe(10_263);
});

test('with more stock than a float counts exactly, the fill rate is 1', async () => {
  const hoard = { name: 'hoard', act: () => 1e15 };
  const { policies } = await evaluate({ demand: { mean: 5, sd: 3 } }, [hoard], { episodes: 20 });
  expect(policies[0].fillRate).toBe(1);
});
