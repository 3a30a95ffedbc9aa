import { describe, expect, test } from 'vitest';
import {
  evaluate,
  fitTwoMoments,
  lowerBound,
  optimal,
  s1a,
  s1b,
  s2,
  smooth,
  whyNoOptimum,
} from '../../../src/index.js';
import { rowsOf } from '../../reference.js';

/**
 * The expected total cost over every demand path, with no grid: that of `policy`, or without one the least that any
 * orders can reach. Paths with a chance below 1e-8 are left out.
 */
function exactCost(config, policy) {
  const { demand, leadTime, periods, penaltyCost, fixedCost = 0 } = config;
  const node = (state, reach = 1) => ({ state, reach, known: new Map() });
  const branches = (at) => {
    if (at.branches) return at.branches;
    const fit = fitTwoMoments(at.state.forecast, at.state.mse);
    const length = at.reach < 1e-8 ? 0 : fit.quantile(1 - 1e-8 / at.reach) + 1;
    at.branches = Array.from({ length }, (_, drawn) => ({
      chance: fit.pmf(drawn),
      next: node(smooth(at.state, drawn, demand.alpha), at.reach * fit.pmf(drawn)),
    }));
    return at.branches;
  };
  const expected = (at, value) =>
    branches(at).reduce((sum, { chance, next }, drawn) => sum + chance * value(next, drawn), 0);
  const once = (at, key, value) => at.known.get(key) ?? at.known.set(key, value()).get(key);
  const onArrival = (at, level, left) =>
    left === 0
      ? Math.max(level, -penaltyCost * level)
      : once(at, `a${level} ${left}`, () => expected(at, (next, drawn) => onArrival(next, level - drawn, left - 1)));
  const from = (at, position, periodsLeft) => {
    if (periodsLeft <= leadTime) return 0;
    const upTo = (level) =>
      (level > position ? fixedCost : 0) +
      once(
        at,
        `u${level}`,
        () =>
          onArrival(at, level, leadTime + 1) +
          expected(at, (next, drawn) => from(next, level - drawn, periodsLeft - 1)),
      );
    if (policy) return upTo(position + policy.act({ ...at.state, inventoryPosition: position, periodsLeft }));
    return once(at, `f${position}`, () =>
      Math.min(upTo(position), ...Array.from({ length: 14 }, (_, level) => upTo(Math.max(level, position)))),
    );
  };
  return from(node({ forecast: demand.mean, mse: demand.sd ** 2 }), 0, periods);
}

describe('against brute force', () => {
  const short = { demand: { mean: 1.2, sd: 1.1, alpha: 0.4 }, penaltyCost: 9, warmUp: 0 };
  test.each([
    { leadTime: 0, periods: 4 },
    { leadTime: 1, periods: 4 },
    { leadTime: 0, periods: 4, fixedCost: 4 },
  ])('at %j it costs what the best orders cost', (changes) => {
    const config = { ...short, ...changes };
    const least = exactCost(config);
    const own = exactCost(config, optimal(config));
    expect(own / least).toBeLessThan(1.001);
    expect(exactCost(config, s2(config))).toBeGreaterThan(own);
  });
});

test('with alpha 0 it is the newsvendor, until orders can no longer arrive', () => {
  const { level } = optimal({ demand: { mean: 5, sd: Math.sqrt(5), alpha: 0 }, leadTime: 2 });
  const levels = [50, 3, 2].map((periodsLeft) => level({ forecast: 5, mse: 5, periodsLeft }));
  expect(levels).toEqual([20, 20, -Infinity]);
});

const POLICIES = [s1a, s1b, s2, optimal, lowerBound];

// scripts/checks/optimum.ts takes every setting, on more episodes.
test.each([
  [0.5, 0.1, 5],
  [0.2, 0.15, 1],
])('at mean %s, alpha %s and lead time %s, costs match a separate implementation', async (mean, alpha, leadTime) => {
  const rows = rowsOf('costs.csv').filter(
    (row) => row.mean === mean && row.alpha === alpha && row.lead_time === leadTime && row.penalty_cost === 9,
  );
  const { policies } = await evaluate({ demand: { mean, sd: 4 * mean, alpha }, leadTime }, POLICIES, {
    episodes: 20_000,
  });
  expect(policies.map(({ name }) => name)).toEqual(rows.map(({ policy }) => policy));
  for (const [index, { name, cost }] of policies.entries()) {
    const row = rows[index];
    // Costs are so heavy-tailed that a sample of this size understates its own error. The reference's 2 million do not.
    const se = row.se * Math.sqrt(2e6 / 20_000);
    const slack = 3 * Math.hypot(se, row.se) + (name.startsWith('s1') ? 0 : 0.005 * row.cost);
    expect(Math.abs(cost.mean - row.cost), name).toBeLessThan(slack);
  }
});

test.each([
  [5, 4],
  [50, 30],
  [5000, 2000],
])('at mean %s, bound <= optimal <= every other policy', async (mean, sd) => {
  const { policies } = await evaluate({ demand: { mean, sd } }, POLICIES, { episodes: 3000 });
  for (const { name, vsOptimal } of policies) {
    const sign = name === 'lower-bound' ? -1 : 1;
    expect(sign * vsOptimal.mean, name).toBeGreaterThanOrEqual(-3 * vsOptimal.se);
  }
});

test("its level never passes S2's, and a coarser grid moves it little", () => {
  const [usual, coarse, myopic] = [optimal(), optimal({}, { refine: 0.5 }), s2()];
  for (const forecast of [0.05, 0.5, 3, 40]) {
    const state = { forecast, mse: 8 * forecast, periodsLeft: 60 };
    expect(usual.level(state)).toBeLessThanOrEqual(myopic.level(state));
    expect(Math.abs(usual.level(state) - coarse.level(state))).toBeLessThanOrEqual(1 + 0.01 * usual.level(state));
  }
});

test.each([
  [{ lostSales: true }, 'does not drift'],
  [{ maxOrder: 5 }, 'maxOrder'],
  [{ episodeEnd: 'truncate' }, 'periods left'],
  [{ periods: 1e6 }, 'Lower `periods`'],
])('at %j it says why it does not apply', (config, reason) => {
  expect(whyNoOptimum(config)).toContain(reason);
  expect(() => optimal(config)).toThrow(reason);
});
