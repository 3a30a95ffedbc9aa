import { expect, test } from 'vitest';
import { replayDemand } from '../../src/dgp/sources.js';
import { InventoryEnv } from '../../src/env/inventory-env.js';

/** Each row: order, demand, and then met from stock, on hand, backorders, pipeline, position and cost after it. */
function expectEpisode(config, rows) {
  const source = replayDemand(rows.map((row) => row[1]));
  const env = new InventoryEnv(
    { holdingCost: 2, penaltyCost: 7, warmUp: 0, periods: rows.length, ...config },
    { source },
  );
  env.reset();
  const played = rows.map(([order]) => {
    const { observation, reward, info } = env.step(order);
    const { onHand, backorders, pipeline, inventoryPosition } = observation;
    expect(reward + info.cost).toBe(0);
    return [order, info.demand, info.metFromStock, onHand, backorders, pipeline, inventoryPosition, info.cost];
  });
  expect(played).toEqual(rows);
}

test("with lead time 0 an order meets the same period's demand", () => {
  expectEpisode({ leadTime: 0 }, [
    [5, 3, 3, 2, 0, [], 2, 4],
    [0, 4, 2, 0, 2, [], -2, 14],
    [3, 2, 1, 0, 1, [], -1, 7],
    [1, 0, 0, 0, 0, [], 0, 0],
  ]);
});

test("with lead time 1 an order meets the next period's demand", () => {
  expectEpisode({ leadTime: 1 }, [
    [5, 3, 0, 0, 3, [5], 2, 21],
    [2, 1, 1, 1, 0, [2], 3, 2],
    [0, 4, 3, 0, 1, [0], -1, 7],
    [6, 0, 0, 0, 1, [6], 5, 7],
    [0, 2, 2, 3, 0, [0], 3, 6],
  ]);
});

test('with lead time 3 orders arrive in turn, behind the starting pipeline', () => {
  expectEpisode({ leadTime: 3, startingStock: 2, startingPipeline: [0, 4] }, [
    [1, 1, 1, 1, 0, [4, 0, 1], 6, 2],
    [2, 3, 3, 2, 0, [0, 1, 2], 5, 4],
    [3, 5, 2, 0, 3, [1, 2, 3], 3, 21],
    [0, 0, 0, 0, 2, [2, 3, 0], 3, 14],
    [0, 1, 0, 0, 1, [3, 0, 0], 2, 7],
    [0, 1, 1, 1, 0, [0, 0, 0], 1, 2],
  ]);
});

test('from a start in backorder, arrivals fill backorders first and demand met is never negative', () => {
  expectEpisode({ leadTime: 1, startingStock: -5 }, [
    [3, 2, 0, 0, 7, [3], -4, 49],
    [6, 1, 0, 0, 5, [6], 1, 35],
    [4, 3, 1, 0, 2, [4], 2, 14],
    [0, 1, 1, 1, 0, [0], 1, 2],
  ]);
});

test('a lost sale is charged once and leaves the position alone', () => {
  expectEpisode({ leadTime: 1, lostSales: true }, [
    [5, 3, 0, 0, 0, [5], 5, 21],
    [2, 1, 1, 4, 0, [2], 6, 8],
    [0, 8, 6, 0, 0, [0], 0, 14],
    [0, 0, 0, 0, 0, [0], 0, 0],
  ]);
});

test('the fixed cost falls in the period of the order, not of its arrival', () => {
  expectEpisode({ leadTime: 1, fixedCost: 100 }, [
    [4, 0, 0, 0, 0, [4], 4, 100],
    [0, 1, 1, 3, 0, [0], 3, 6],
    [1, 4, 3, 0, 1, [1], 0, 107],
  ]);
});

test('lost sales, a fixed cost and a cap work together', () => {
  expectEpisode({ leadTime: 2, lostSales: true, fixedCost: 100, maxOrder: 3, startingStock: 1 }, [
    [3, 2, 1, 0, 0, [0, 3], 3, 107],
    [3, 1, 0, 0, 0, [3, 3], 6, 107],
    [0, 1, 1, 2, 0, [3, 0], 5, 4],
    [2, 6, 5, 0, 0, [0, 2], 2, 107],
  ]);
});

test('the forecast sees lost demand too, and the info gives the cost in its parts', () => {
  const config = { demand: { mean: 2, sd: 2, alpha: 0.5 }, leadTime: 0, lostSales: true, fixedCost: 5 };
  const env = new InventoryEnv({ ...config, warmUp: 0, periods: 1 }, { source: replayDemand([6]) });
  env.reset();
  const { observation, info } = env.step(1);
  expect(observation).toMatchObject({ forecast: 4, mse: 10 });
  expect(info).toEqual({
    demand: 6,
    metFromStock: 1,
    shortage: 5,
    cost: 50,
    holdingCost: 0,
    penaltyCost: 45,
    action: 1,
    purchaseCost: 0,
    fixedCost: 5,
    warmUp: false,
  });
});
