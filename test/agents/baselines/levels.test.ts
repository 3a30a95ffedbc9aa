import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { lowerBound, s1a, s1b, s2, s2Sampled } from '../../../src/index.js';
import { rowsOf } from '../../reference.js';

const POISSON = { demand: { mean: 5, sd: Math.sqrt(5), alpha: 0 }, leadTime: 2, penaltyCost: 9 };
const seen = (inventoryPosition) => ({ forecast: 5, mse: 5, inventoryPosition, periodsLeft: 50 });

describe('S1', () => {
  // z = 1.28155, and sqrt(6 × (1 + 0.5 + 0.01 × 5 × 11 / 6)) = 3.09031.
  test("S1a takes its safety stock from the first sd, and S1b from today's", () => {
    expect(s1a().level({ forecast: 2, mse: 100 })).toBe(Math.ceil(12 + 1.28155 * 2 * 3.09031));
    expect(s1b().level({ forecast: 2, mse: 100 })).toBe(Math.ceil(12 + 1.28155 * 10 * 3.09031));
  });

  test('a state that is no state is refused', () => {
    expect(() => s1b().level({ forecast: Number.NaN, mse: 1 })).toThrow('forecast');
  });
});

describe('S2', () => {
  test('with alpha 0 it orders up to the Poisson newsvendor level', () => {
    expect(s2(POISSON).level({ forecast: 5, mse: 5 })).toBe(20);
    expect([-3, 20, 25].map((position) => s2(POISSON).act(seen(position)))).toEqual([23, 0, 0]);
    expect(s2({ ...POISSON, maxOrder: 4 }).act(seen(0))).toBe(4);
  });

  test.each(rowsOf('s2_levels.csv'))(
    'at f $forecast, MSE $mse, alpha $alpha, lead time $lead_time, target $target it gives $level',
    (row) => {
      const { forecast, mse, alpha, target, level } = row;
      const policy = s2({ demand: { alpha }, leadTime: row.lead_time, penaltyCost: target / (1 - target) });
      const slack = level > 100 ? 0.01 * level : 0;
      const found = policy.level({ forecast, mse });
      expect(found).toBeGreaterThanOrEqual(level - slack - Number(row.cdf_below_level >= target - 0.002));
      expect(found).toBeLessThanOrEqual(level + slack + Number(row.cdf_at_level <= target + 0.002));
    },
  );

  test.each([
    [50, 400],
    [5000, 1e6],
    [1e6, 1e6],
    [1e7, 1e14],
  ])('at f %s and MSE %s it agrees with sampling', (forecast, mse) => {
    const state = { forecast, mse };
    const sampled = s2Sampled({}, { scenarios: 40_000 }).level(state);
    expect(Math.abs(s2().level(state) - sampled)).toBeLessThan(1 + 0.15 * Math.sqrt(mse));
  });

  test("any state has a whole level within Markov's bound", () => {
    const policy = s2();
    const exponent = (min, max) => fc.double({ min, max, noNaN: true }).map((power) => 10 ** power);
    const holds = fc.property(exponent(-300, 12), exponent(-6, 9), (forecast, ratio) => {
      const level = policy.level({ forecast, mse: forecast * ratio + 0.25 * Math.min(1, 4 * forecast) });
      return Number.isInteger(level) && level >= 0 && level <= 60 * forecast + 1;
    });
    fc.assert(holds, { seed: 1, numRuns: 2000 });
  });

  test('the sampled form repeats itself, and finds the newsvendor level', () => {
    expect(s2Sampled(POISSON).level({ forecast: 5, mse: 5 })).toBe(20);
    const levels = [0, 0, 1].map((seed) => s2Sampled({}, { seed, scenarios: 50 }).level({ forecast: 900, mse: 1e5 }));
    expect(levels[0]).toBe(levels[1]);
    expect(levels[0]).not.toBe(levels[2]);
  });
});

test('the lower bound returns stock, and refuses where it bounds nothing', () => {
  expect(lowerBound(POISSON).act(seen(25))).toBe(-5);
  expect(() => lowerBound({ lostSales: true })).toThrow('no lower bound');
});
