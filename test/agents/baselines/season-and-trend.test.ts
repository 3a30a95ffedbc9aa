import { describe, expect, test } from 'vitest';
import { exactOptimum } from '../../../src/agents/exact/index.js';
import {
  evaluate,
  fitTwoMoments,
  forecastBaseStock,
  generateDemand,
  InventoryEnv,
  lowerBound,
  optimal,
  resolveConfig,
  s1a,
  s1b,
  s2,
  s2Sampled,
  whyNoOptimum,
} from '../../../src/index.js';
import { inventory } from '../../../src/problems/inventory/index.js';

const season = [0.5, 1, 1.5, 1];
const first = (config) => new InventoryEnv(config).reset().observation;

function leadTimeDemands(demand, periods, count) {
  const total = (episode) =>
    [...generateDemand(demand, { periods, episode })].reduce((sum, row) => sum + row.demand, 0);
  return Array.from({ length: count }, (_, episode) => total(episode));
}

test('S1 sums the coming means and variances', () => {
  const config = { demand: { mean: 100, sd: 10, alpha: 0.5, season, trend: 4 }, leadTime: 1 };
  // The means are 0.5 × 104 and 108. The first error counts 1 + 0.5 × 1 / 0.5 times.
  const level = (mse) => Math.ceil(160 + 1.2815515655 * Math.sqrt(mse * (0.5 * 4 + 1)));
  const state = { ...first(config), mse: 0.5 * 400 };
  expect(s1a(config).level(state)).toBe(level(100));
  expect(s1b(config).level(state)).toBe(level(400));
});

test('without drift, S2 is the quantile of a Poisson sum in every phase', () => {
  const config = { demand: { mean: 4, sd: 2, alpha: 0, season }, leadTime: 1 };
  const policy = s2(config);
  const levels = [...generateDemand(config.demand, { periods: 4 })].map((state) => policy.level(state));
  // The 90% quantiles of Poisson(6) and Poisson(10).
  expect(levels).toEqual([9, 14, 14, 9]);
});

describe.each([
  ['a season', { mean: 8, sd: 6, season }],
  ['a season at low volume', { season }],
  ['a fixed trend', { mean: 8, sd: 6, trend: 0.7, damping: 0.9 }],
  ['everything smoothed', { mean: 20, sd: 8, season, trend: 1, trendAlpha: 0.2, seasonAlpha: 0.1 }],
  ['listed probabilities', { probabilities: [0.6, 0, 0, 0.1, 0, 0, 0, 0.3] }],
])('with %s', (_, demand) => {
  const config = { demand, leadTime: 2 };
  const totals = leadTimeDemands(demand, 3, 8000);
  const covered = (level) => totals.filter((total) => total <= level).length / totals.length;

  test.each([s2, s2Sampled])('%o is the quantile that plain Monte Carlo finds', (make) => {
    const level = make(config).level(first(config));
    expect(covered(level)).toBeGreaterThan(0.885);
    expect(covered(level - 1)).toBeLessThan(0.915);
  });

  test('act and actBatch agree', async () => {
    const rule = forecastBaseStock(config, { cover: 1, safety: 1, lumpiness: 0, ending: 0, offset: 0 });
    const policies = [s1b(config), s2(config), lowerBound(config), rule];
    const alone = policies.map(({ actBatch, ...policy }) => policy);
    const costs = (await evaluate(config, [...policies, ...alone], { episodes: 5 })).policies.map(
      ({ cost }) => cost.mean,
    );
    expect(costs.slice(4)).toEqual(costs.slice(0, 4));
  });
});

test('the forecast rule covers the coming periods, not this one', () => {
  const config = { demand: { mean: 10, sd: 3, alpha: 0, season }, leadTime: 2 };
  expect(
    forecastBaseStock(config, { cover: 1, safety: 0, lumpiness: 0, ending: 0, offset: 0 }).act(first(config)),
  ).toBe(30);
});

describe('the optimum', () => {
  /** Tries every order at every position, with a lead time of 0. */
  function bestOrders({ demand, periods, penaltyCost, fixedCost }) {
    const masses = [...generateDemand(demand, { periods })].map(({ forecast, mse }) => {
      const { pmf } = fitTwoMoments(forecast, mse);
      return Array.from({ length: 60 }, (_, x) => pmf(x));
    });
    const positions = Array.from({ length: 121 }, (_, at) => at - 60);
    let later = positions.map(() => 0);
    return masses
      .reverse()
      .map((mass) => {
        const after = positions.map((y) =>
          mass.reduce(
            (sum, p, x) => sum + p * (Math.max(y - x, penaltyCost * (x - y)) + later[Math.max(0, y - x + 60)]),
            0,
          ),
        );
        const costs = positions.map((_, at) =>
          after.slice(at).map((cost, order) => cost + (order > 0 ? fixedCost : 0)),
        );
        later = costs.map((each) => Math.min(...each));
        return costs.map((each, at) => each.indexOf(later[at]));
      })
      .reverse();
  }

  test.each([0, 12])('is that of a search over all orders, with a fixed cost of %i', (fixedCost) => {
    const demand = { mean: 5, sd: 3, alpha: 0, season: [2.5, 0.1, 0.4], trend: -0.3 };
    const config = { demand, leadTime: 0, periods: 9, warmUp: 0, penaltyCost: 9, fixedCost };
    const policy = optimal(config);
    for (const [period, orders] of bestOrders(config).entries()) {
      const act = (inventoryPosition) => policy.act({ ...first(config), inventoryPosition, periodsLeft: 9 - period });
      expect(Array.from({ length: 40 }, (_, at) => act(at - 10))).toEqual(orders.slice(50, 90));
    }
  });

  test('lies between the lower bound and S2 where demand falls steeply', async () => {
    const config = {
      demand: { mean: 5, sd: 6, alpha: 0, season: [3, 3, 0.1, 0.1, 0.1, 0.1, 0.1] },
      leadTime: 1,
      warmUp: 0,
    };
    const [bound, best, rival] = (await evaluate(config, [lowerBound, optimal, s2], { episodes: 400 })).policies;
    expect(bound.cost.mean).toBeLessThan(best.cost.mean);
    expect(best.cost.mean).toBeLessThan(0.95 * rival.cost.mean);
  });

  test('follows listed probabilities, as the exact solver does', async () => {
    const demand = { probabilities: [0.6, 0, 0, 0.4] };
    const config = resolveConfig({ demand, leadTime: 1, lostSales: true, maxOrder: 6, periods: 20 });
    const exact = exactOptimum(inventory).make(config);
    const [own, other] = (await evaluate(config, [optimal, exact], { episodes: 50 })).policies;
    expect(own.cost.mean).toBeCloseTo(other.cost.mean, 9);
  });

  test('under drift it is that of a search over the whole tree of demands', { timeout: 60_000 }, () => {
    const [alpha, indices, periods, MOST] = [0.3, [1.7, 0.3], 4, 36];
    /** The cost to come at each position from 0 up, after the order, with a lead time of 1. */
    function costs(level, mse, period) {
      const outcomes = (level, mse, period) => {
        const index = indices[period % 2];
        const mean = index * level;
        const variance = Math.max(index * mse, (mean % 1) * (1 - (mean % 1)));
        const { pmf } = fitTwoMoments(mean, variance);
        const after = (x) => [
          level + (alpha * (x - mean)) / index,
          (alpha * (x - mean) ** 2 + (1 - alpha) * variance) / index,
        ];
        return Array.from({ length: MOST }, (_, x) => [x, pmf(x), ...after(x)]).filter(([, mass]) => mass > 1e-4);
      };
      const total = new Array(MOST).fill(0);
      for (const [x, mass, ...next] of outcomes(level, mse, period)) {
        for (const [other, second] of outcomes(...next, period + 1))
          for (let y = 0; y < MOST; y++) total[y] += mass * second * Math.max(y - x - other, 9 * (x + other - y));
        const later = period + 2 < periods ? costs(...next, period + 1) : [];
        for (let y = 0; y < MOST && later.length > 0; y++)
          total[y] += mass * Math.min(...later.slice(Math.max(0, y - x)));
      }
      return total;
    }
    const config = { demand: { alpha, season: indices }, leadTime: 1, periods, warmUp: 0 };
    const policy = optimal(config);
    for (const [level, mse, period] of [
      [2, 5, 0],
      [4, 4, 0],
      [1, 1, 0],
      [0.5, 1.5, 0],
      [3, 6, 1],
    ]) {
      const index = indices[period];
      const found = policy.level({ forecast: index * level, mse: index * mse, periodsLeft: periods - period });
      const exact = costs(level, mse, period);
      expect(exact[found]).toBeLessThan(1.002 * Math.min(...exact));
    }
  });

  test.each([
    [{ demand: { season }, fixedCost: 5 }, /without drift or without a fixed cost/],
    [{ demand: { season: Array.from({ length: 52 }, (_, week) => 1 + week) } }, /up to 13 periods/],
    [{ demand: { season, trendAlpha: 0.1 } }, /does not drift/],
    [{ demand: { alpha: 0, season, seasonAlpha: 0.1 } }, /`demand.seasonAlpha` to 0/],
    [{ demand: { alpha: 0, trend: 1 }, lostSales: true }, /`demand.trend`.*under backorders/],
    [{ demand: { alpha: 0, season }, episodeEnd: 'truncate' }, /episodes that end/],
    [{ demand: { mean: 1e5, sd: 1e3, alpha: 0, season } }, /larger units/],
  ])('says why not for %j', (config, reason) => {
    expect(whyNoOptimum(config)).toMatch(reason);
  });
});
