import { describe, expect, test } from 'vitest';
import { s1a, s1b, s2 } from '../../../src/agents/baselines/index.js';
import { optimal } from '../../../src/agents/optimal.js';
import { backtest } from '../../../src/benchmark/backtest/backtest.js';
import { withLevels } from '../../../src/benchmark/backtest/levels.js';
import { fitHistories } from '../../../src/data/fit/fit-histories.js';
import { replayDemand } from '../../../src/dgp/sources.js';
import { InventoryEnv } from '../../../src/env/inventory-env.js';
import { generated, repeated } from '../../data/fit/generated.js';

const upTo = (level) => ({ name: `up to ${level}`, act: ({ inventoryPosition }) => level - inventoryPosition });
/** Four fitted periods of demand 2, then the replay. */
const item = (id, replayed, more = {}) => ({ id, demand: [2, 2, 2, 2, ...replayed], ...more });
const options = { fitPeriods: 4, alpha: 0 };

describe('worked examples', () => {
  // With lead time 1, net stock ends each scored period at 5 less two periods' demand: 2, -1, -1, 3.
  const replayed = [1, 2, 4, 2, 0];

  test('backorders', async () => {
    const { policies, items } = await backtest({ leadTime: 1 }, [upTo(5)], [item('a', replayed)], options);
    expect(items).toMatchObject([{ periods: 4, demand: 8 }]);
    expect(policies[0]).toMatchObject({ cost: { mean: 23 / 4, se: null }, fillRate: 6 / 8, inStockRate: 0.5 });
    expect(policies[0].onHand).toBe(5 / 4);
  });

  test('lost sales', async () => {
    // Orders 5, 0, 2, 3, 2 leave 3, 0 (one lost), 0, 3.
    const config = { leadTime: 1, lostSales: true, warmUp: 1 };
    const { policies } = await backtest(config, [upTo(5)], [item('a', replayed)], options);
    expect(policies[0]).toMatchObject({ cost: { mean: 15 / 4 }, fillRate: 7 / 8, inStockRate: 3 / 4 });
  });

  test("each item's lead time and price count, and errors are over items", async () => {
    const histories = [item('a', replayed, { leadTime: 1, price: 4 }), item('b', [1, 3], { leadTime: 0, price: 1 })];
    const { policies, baseline } = await backtest({}, [upTo(5), upTo(6)], histories, options);
    // Up to 5 costs 23 and 3; up to 6 costs 7 and 4.
    expect(baseline).toBe('up to 5');
    expect(policies[0].cost).toEqual({ mean: 13, se: 10 });
    expect(policies[1].vsBaseline).toMatchObject({ mean: -7.5, se: 8.5, percent: -750 / 13 });
    // Of 8 and 4 units, 6 and 4 are met: residuals of ±2/3 about the ratio 10 / 12, over a mean demand of 6.
    expect(policies[0].fillRate).toBe(10 / 12);
    expect(policies[0].fillRateSe).toBeCloseTo(1 / 9, 12);
  });

  test('a fixed cost is not multiplied by the price, and a missing price is the median', async () => {
    const histories = [2, 10, 0, undefined].map((price) => item(`${price}`, [1, 1], { price }));
    const result = await backtest({ leadTime: 0, fixedCost: 30 }, [upTo(2)], histories, options);
    expect(result.items.map(({ costs }) => costs[0])).toEqual([32, 40, 36, 36]);
    expect(result.prices).toEqual({ median: 6, missing: 2 });
  });

  test('a period out of stock takes its sales from the stock, and is neither scored nor learned from', async () => {
    // As with backorders above, less the period whose demand of 4 left -1.
    const histories = [item('a', replayed, { outOfStock: [6] })];
    const result = await backtest({ leadTime: 1 }, [upTo(5)], histories, { ...options, alpha: 0.5, traces: 1 });
    expect(result).toMatchObject({ outOfStock: 1, items: [{ periods: 3, demand: 4, costs: [14 / 3] }] });
    expect(result.policies[0]).toMatchObject({ fillRate: 3 / 4, inStockRate: 2 / 3, onHand: 5 / 3 });
    expect(result.policies[0].trace.map(({ forecast }) => forecast)).toEqual([2, 1.5, 1.75, 1.75, 1.875]);
    expect(result.policies[0].trace[2].outOfStock).toBe(true);
  });

  test('calibration passes over lead times with a period out of stock, and an item with none in stock is left out', async () => {
    // The level is 4, and of the lead-time demands 3, 6, 6, 2 and 4 the two of 6 are unknown.
    const histories = [item('a', [...replayed, 4], { outOfStock: [6] }), item('b', [0, 0], { outOfStock: [5] })];
    const { calibration, leftOut } = await backtest({ leadTime: 1 }, [upTo(9)], histories, options);
    expect([calibration[2].real.mean, leftOut.endEarly]).toEqual([1, ['b']]);
  });

  test('an item starts from its own stock, and then needs only its lead time to warm up', async () => {
    // 3 on hand and 4 on their way meet the demand of 1, 2, 4, 2, 0, and leave 2, 4, 0, 0 (two lost), 0.
    const stock = [{ id: 'a', onHand: 3, onOrder: [0, 4, 0] }];
    const never = { name: 'never', act: () => 0 };
    const histories = [item('a', replayed), item('b', [0, 0, 0, 0, 0, 0, 1])];
    const result = await backtest({ leadTime: 2, lostSales: true }, [never], histories, {
      ...options,
      stock,
      traces: 1,
    });
    expect(result.policies[0].trace.map(({ onHand }) => onHand)).toEqual([2, 4, 0, 0, 0]);
    expect(result).toMatchObject({
      ownStock: 1,
      items: [
        { periods: 3, costs: [6] },
        { periods: 1, costs: [9] },
      ],
    });
    await expect(backtest({ leadTime: 1 }, [never], histories, { ...options, stock })).rejects.toThrow(
      'arrives in period 2',
    );
  });

  test('calibration counts the lead times whose demand stayed within the level', async () => {
    // Constant demand of 2 makes every level 4, and two periods' demand is 3, 6, 6, 2 and 4.
    const { calibration } = await backtest({ leadTime: 1 }, [upTo(9)], [item('a', [...replayed, 4])], options);
    expect(calibration.map(({ name, real }) => [name, real.mean])).toEqual(
      ['s1a', 's1b', 's2'].map((name) => [name, 0.6]),
    );
    for (const { modelled } of calibration) expect(modelled).toBeCloseTo(1, 9);
  });
});

describe('on generated demand', { timeout: 60_000 }, () => {
  const config = { leadTime: 1 };
  const demand = { mean: 8, sd: 5, alpha: 0.1 };

  test('changing later demand changes no earlier decision', async () => {
    const histories = generated(demand, 12, 40).map((history, index) => ({ ...history, start: index }));
    // It shows any change in the fitted setting or the state, however small.
    const echo = (setting) => ({
      name: 'echo',
      act: ({ forecast, mse }) => Math.floor(1e6 * (forecast + mse + setting.demand.sd + setting.demand.alpha)) % 17,
    });
    const decisions = async (some, isKept) => {
      const { policies } = await backtest(config, [s1a, s1b, s2, optimal, echo], some, { fitPeriods: 25, traces: 12 });
      return policies.map(({ trace }) => trace.filter(({ period }) => isKept(25 + period)).map(({ order }) => order));
    };
    for (const firstChanged of [26, 33]) {
      const changed = histories.map(({ demand, ...history }) => ({
        ...history,
        demand: demand.map((value, at) => (history.start + at + 1 >= firstChanged ? 3 * value + at : value)),
      }));
      // A period's order comes before its demand.
      const earlier = (period) => period <= firstChanged;
      const next = (period) => period === firstChanged + 1;
      const before = await decisions(histories, earlier);
      expect(before[0]).toHaveLength(12 * (firstChanged - 25));
      expect(await decisions(changed, earlier)).toEqual(before);
      const [was, is] = [await decisions(histories, next), await decisions(changed, next)];
      for (const [policy, orders] of was.entries()) expect(is[policy]).not.toEqual(orders);
    }
  });

  test('the replay is an episode of InventoryEnv that starts from the fit', async () => {
    const histories = generated(demand, 1, 50);
    const { mean, sd, alpha } = fitHistories(histories, { fitPeriods: 25, alpha: 0.1 }).items[0];
    const setting = { ...config, demand: { mean, sd, alpha }, warmUp: 1, periods: 24 };
    const env = new InventoryEnv(setting, { source: replayDemand(histories[0].demand.slice(25)) });
    let { observation } = env.reset();
    const costs = Array.from({ length: 25 }, () => {
      const step = env.step(s1b(setting).act(observation));
      observation = step.observation;
      return Math.abs(step.reward);
    });
    const { policies } = await backtest(config, [s1b], histories, { alpha: 0.1, traces: 1 });
    expect(policies[0].trace.map(({ cost }) => cost)).toEqual(costs);
  });

  test('where the model is true, S2 meets its target and the modelled share agrees', async () => {
    const histories = generated({ mean: 200, sd: 30, alpha: 0.1 }, 400, 80);
    const { real, modelled } = (await backtest(config, [s2], histories)).calibration[2];
    expect(Math.abs(real.mean - 0.9)).toBeLessThan(0.015);
    expect(Math.abs(real.mean - modelled)).toBeLessThan(0.01);
  });
});

test('classes come from the fitted periods and share out the items', async () => {
  const histories = [item('a', [0, 0, 9]), item('b', [2, 2, 2]), { id: 'c', demand: [0, 0, 0, 0, 5, 5, 5] }];
  const { classes } = await backtest({ leadTime: 0 }, [upTo(9)], histories, options);
  expect(classes.map(({ demandClass, episodes, policies }) => [demandClass, episodes, policies[0].cost.mean])).toEqual([
    ['smooth', 2, 6.5],
    ['no demand', 1, 4],
  ]);
});

test('items with nothing to fit or to score are named, and periods caps the rest', async () => {
  const histories = [item('late', [1], { start: 4 }), item('early', [1]), item('kept', repeated([1], 9))];
  const result = await backtest({ leadTime: 1, periods: 3 }, [s1b], histories, options);
  expect(result.leftOut).toEqual({ beginLate: ['late'], endEarly: ['early'] });
  expect(result.items).toMatchObject([{ id: 'kept', periods: 3 }]);
});

test('policies of one name are told apart, and references are listed by themselves', async () => {
  const result = await backtest({ leadTime: 0 }, [s1b, s1b], [item('a', [1])], { ...options, references: [s2] });
  expect(result).toMatchObject({ policies: [{ name: 's1b' }, { name: 's1b (2)' }], references: [{ name: 's2' }] });
  expect(result.baseline).toBe('s2');
});

test.each([
  [{}, [s1b], { fitPeriods: 6 }, /leaves none to replay. Lower `fitPeriods`/],
  [{}, [s1b], {}, /No item outlasts its warm-up/],
  [{ leadTime: 0 }, [], {}, /list of at least one/],
  [{ leadTime: 0 }, [s1b], { baseline: 's1' }, /Did you mean s1b/],
  [{ leadTime: 0 }, [upTo(0.5)], {}, /Item "a": Policy "up to 0.5" ordered 0.5/],
])('bad input %# is refused', async (config, policies, given, message) => {
  await expect(backtest(config, policies, [item('a', [1, 1])], given)).rejects.toThrow(message);
});

test("next period's levels follow each item's state and lead time", () => {
  // Mean 5 and variance 5.
  const demand = [2, 4, 6, 8];
  const histories = [
    { id: 'own', demand, leadTime: 2 },
    { id: 'shared', demand },
  ];
  const { items } = withLevels(fitHistories(histories, { alpha: 0 }), { leadTime: 0 }, [s1b, s2, upTo(7)]);
  // The 90% quantiles of Poisson(15) and Poisson(5) are 20 and 8; the normal ones are 19.96 and 7.87.
  expect(items.map(({ levels }) => levels)).toEqual([
    { s1b: 20, s2: 20, 'up to 7': 7 },
    { s1b: 8, s2: 8, 'up to 7': 7 },
  ]);
});
