import { expect, test } from 'vitest';
import { baseStock, ContinuousOrders, InventoryEnv, optimal, s1a, s1b, s2 } from '../../../src/index.js';

test('S1 rounds its level up', () => {
  // At a target of 0.9, z is 1.2816, so the level is 5 + 1.2816 × 4 = 10.13.
  const config = { demand: { mean: 5, sd: 4, alpha: 0 }, leadTime: 0 };
  expect([s1a, s1b].map((make) => make(config).level({ forecast: 5, mse: 16 }))).toEqual([11, 11]);
});

test('the last order that can arrive is a newsvendor order, whatever was solved before', () => {
  const state = { forecast: 20, mse: 64, periodsLeft: 2 };
  for (const penaltyCost of [1, 30, 4]) {
    const config = { demand: { mean: 20, sd: 8, alpha: 0.1 }, leadTime: 1, periods: 2, penaltyCost };
    expect(optimal(config).level(state)).toBe(s2(config).level(state));
  }
});

test('when episodes terminate, tuning counts the warm-up like any other period', () => {
  // Most of these paths die out, so late periods alone would call for a lower level.
  const config = { demand: { mean: 20, sd: 20, alpha: 0.8 }, leadTime: 0, penaltyCost: 2 };
  const levelFor = (horizon) => baseStock({ ...config, ...horizon }).parameters.level;
  const whole = levelFor({ warmUp: 0, periods: 6 });
  expect(levelFor({ warmUp: 5, periods: 1 })).toBe(whole);
  expect(levelFor({ warmUp: 5, periods: 1, episodeEnd: 'truncate' })).toBeLessThan(whole);
});

test('a scaled action orders for as long as the order can arrive, and no longer', () => {
  const env = new ContinuousOrders(new InventoryEnv({ leadTime: 2 }));
  const { observation } = env.reset({ seed: 0 });
  expect([3, 2].map((periodsLeft) => env.orderFor(1, { ...observation, periodsLeft }) > 0)).toEqual([true, false]);
});

test('the long-run cost under lost sales is exact where it is known in closed form', () => {
  // Demand is 0 or 1. The best is to order whenever nothing is on hand or on its way: after each sale comes one period
  // without stock, which loses 0.5 × 1.5, and then on average two with stock, of which one ends with the unit unsold.
  const demand = { mean: 0.5, sd: 0.5, alpha: 0 };
  const config = { demand, leadTime: 1, penaltyCost: 1.5, lostSales: true, episodeEnd: 'truncate' };
  expect(optimal(config).longRunCost).toBeCloseTo((0.75 + 1) / 3, 5);
});
