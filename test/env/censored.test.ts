import { describe, expect, test } from 'vitest';
import {
  checkEnv,
  evaluate,
  generateDemand,
  InventoryEnv,
  replayDemand,
  resolveConfig,
  s1b,
  VectorInventoryEnv,
  whyNoOptimum,
} from '../../src/index.js';
import { inventory } from '../../src/problems/inventory/index.js';

const base = { lostSales: true, censored: true, periods: 30, warmUp: 0 };
const plain = { mean: 6, sd: 3, alpha: 0.2 };
const seasonal = { ...plain, season: [0.5, 1.5], trend: 0.1, trendAlpha: 0.1, seasonAlpha: 0.1 };
const orderIn = (period) => (period * 5) % 11;

function play(config) {
  const env = new InventoryEnv(config);
  let { observation: next } = env.reset({ seed: 5 });
  return Array.from({ length: 30 }, (_, period) => {
    const before = next;
    const { observation, info } = env.step(orderIn(period));
    next = observation;
    return { before, after: observation, info };
  });
}

describe.each([
  { ...base, demand: plain, leadTime: 0 },
  { ...base, demand: plain, leadTime: 2 },
  { ...base, demand: seasonal, leadTime: 1 },
])('censored demand, with $demand and lead time $leadTime', (config) => {
  const periods = play(config);

  test('demand and costs are those without censoring', () => {
    expect(periods.map(({ info }) => info)).toEqual(play({ ...config, censored: false }).map(({ info }) => info));
  });

  test('the forecast and MSE are smoothed from sales', () => {
    const sales = periods.map(({ info }) => info.metFromStock);
    const rows = [...generateDemand(config.demand, { periods: 30, source: replayDemand(sales) })];
    expect(periods.some(({ info }) => info.shortage > 0)).toBe(true);
    for (const [period, { forecast, mse, season }] of rows.entries())
      expect(periods[period].before).toMatchObject({ forecast, mse, ...(season && { season }) });
  });

  test('it shows whether the shelf was emptied, not whether demand was lost', () => {
    expect(periods[0].before.soldOut).toBe(false);
    expect(periods.map(({ after }) => after.soldOut)).toEqual(periods.map(({ after }) => after.onHand === 0));
  });

  test('the plain step agrees with the engine', () => {
    const setting = resolveConfig(config);
    let state = inventory.start(setting);
    for (const [period, { info, after }] of periods.entries()) {
      ({ state } = inventory.step(state, { order: orderIn(period) }, { demand: info.demand }, setting));
      const { periodsLeft, ...shown } = after;
      expect(state).toEqual({ ...shown, soldOut: Number(shown.soldOut) });
    }
  });

  test('a saved state goes on as it would have, in a vector environment too', () => {
    const env = new InventoryEnv(config);
    checkEnv(env);
    env.reset({ seed: 5 });
    for (let period = 0; period < 9; period++) env.step(orderIn(period));
    const vector = new VectorInventoryEnv(config, { size: 1 });
    vector.restoreState(JSON.parse(JSON.stringify(env.saveState())));
    for (let period = 9; period < 20; period++) vector.step([orderIn(period)]);
    expect(vector.observe(0)).toEqual(periods[19].after);
    expect(() => new InventoryEnv({ ...config, censored: false }).restoreState(env.saveState())).toThrow(/`censored`/);
  });
});

test('each policy has a forecast of its own, and one that trusts it spirals down', async () => {
  const config = { ...base, demand: plain, leadTime: 1, penaltyCost: 1, periods: 100 };
  const ample = { name: 'ample', act: ({ inventoryPosition }) => Math.max(0, 200 - inventoryPosition) };
  const options = { episodes: 100, traces: 100 };
  const [trusting, stocked] = (await evaluate(config, [s1b, ample], options)).policies;
  const lastForecast = ({ trace }) =>
    trace.filter(({ period }) => period === 100).reduce((sum, row) => sum + row.forecast, 0);
  expect(lastForecast(trusting)).toBeLessThan(0.8 * lastForecast(stocked));
  expect(trusting.cost).toEqual((await evaluate(config, [s1b], options)).policies[0].cost);
});

test('it needs lost sales, and has no optimum', () => {
  expect(() => resolveConfig({ censored: true })).toThrow(/`lostSales`/);
  expect(whyNoOptimum({ ...base, demand: plain, leadTime: 0, maxOrder: 3 })).toMatch(/`censored`/);
  expect(resolveConfig({ censored: false })).not.toHaveProperty('censored');
});
