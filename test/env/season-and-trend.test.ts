import { describe, expect, test } from 'vitest';
import randomYield from '../../examples/random-yield.js';
import {
  checkEnv,
  defineProblem,
  evaluate,
  generateDemand,
  InventoryEnv,
  ProblemEnv,
  s1b,
  VectorInventoryEnv,
  whyNoOptimum,
} from '../../src/index.js';
import { resolveConfig, varyConfig } from '../../src/problems/inventory/config.js';

const demand = { mean: 6, sd: 3, season: [0.5, 1, 1.5], trend: 0.2, damping: 0.9, trendAlpha: 0.2, seasonAlpha: 0.1 };
const config = { demand, leadTime: 1, periods: 8 };
const viaJson = (value) => JSON.parse(JSON.stringify(value));

const twoShops = defineProblem({
  name: 'two-shops',
  demands: ({ demand }) => [demand, { mean: 2, sd: 2 }],
  start: () => ({ stock: 0 }),
  actions: () => ({ order: { max: 30 } }),
  step: ({ stock }, { order }, { demand }) => ({
    state: { stock: Math.max(0, stock + order - demand[0] - demand[1]) },
    costs: { miss: Math.abs(stock + order - demand[0] - demand[1]) },
  }),
  optimum: { solve: () => () => ({ order: 1 }) },
});

describe.each([
  ['inventory', () => new InventoryEnv(config), 5],
  ['a defined problem', () => new ProblemEnv(randomYield({ demand: { ...demand, alpha: 0.1 } })), { order: 5 }],
  ['two demand streams', () => new ProblemEnv(twoShops({ demand })), { order: 5 }],
])('%s under season and trend', (_, make, action) => {
  test('keeps the Gym contract', () => {
    expect(() => checkEnv(make())).not.toThrow();
  });

  test('shows the state of the process that generateDemand walks', () => {
    const env = make();
    let { observation } = env.reset({ seed: 4 });
    for (const row of generateDemand(demand, { seed: 4, purpose: 'training', periods: 7 })) {
      expect([observation.forecast, observation.trend].map((value) => [value].flat()[0])).toEqual([
        row.forecast,
        row.trend,
      ]);
      expect(observation.season.slice(0, 3)).toEqual(row.season);
      ({ observation } = env.step(action));
    }
  });

  test('goes on from a saved state as it would have', () => {
    const [env, other] = [make(), make()];
    env.reset({ seed: 2 });
    for (let period = 0; period < 4; period++) env.step(action);
    expect(other.restoreState(viaJson(env.saveState()))).toEqual(env.observe());
    for (let period = 0; period < 4; period++) expect(other.step(action)).toEqual(env.step(action));
  });
});

test('observations show neither trend nor season while they are off', () => {
  const { observation } = new InventoryEnv().reset();
  expect(Object.keys(observation)).not.toContain('season');
  expect(Object.keys(observation)).not.toContain('trend');
});

test('a vector environment’s final observation has the last trend and indices', () => {
  const [single, vector] = [new InventoryEnv(config), new VectorInventoryEnv(config, { size: 2 })];
  single.reset({ seed: 1, episode: 1 });
  vector.reset({ seed: 1 });
  const [one, many] = Array.from({ length: 12 }, () => [single.step(5), vector.step([5, 5])]).at(-1);
  expect(many.finalObservations.trend[1]).toBe(one.observation.trend);
  expect([...many.finalObservations.season.subarray(3)]).toEqual(one.observation.season);
});

test.each([
  [{ season: [1, 2] }, {}],
  [{ trend: 1 }, { trend: 1, damping: 0.5 }],
  [{ probabilities: [0.5, 0.5] }, { mean: 0.5, sd: 0.5, alpha: 0 }],
])('a state saved with %j does not open with %j, nor the other way', (...demands) => {
  const envs = demands.map((demand) => new InventoryEnv({ demand }));
  for (const env of envs) env.reset();
  expect(() => envs[0].restoreState(envs[1].saveState())).toThrow(/another `demand`/);
  expect(() => envs[1].restoreState(envs[0].saveState())).toThrow(/another `demand`/);
});

test('a population’s items may differ in whether they have a season', () => {
  const items = [
    { mean: 4, sd: 2, alpha: 0, season: [0.5, 1.5] },
    { mean: 4, sd: 2, alpha: 0 },
  ];
  const env = new InventoryEnv({}, { population: { items } });
  const forecasts = Array.from({ length: 12 }, () => env.reset().observation.forecast);
  expect(new Set(forecasts)).toEqual(new Set([2, 4]));
});

test('an evaluation counts lifts and floor hits', async () => {
  const falling = { demand: { mean: 2, sd: 0, alpha: 0, trend: -1.5 }, periods: 3, warmUp: 0 };
  // The means are 0.5, 0 and 0, and 0 once more after the last period.
  expect(await evaluate(falling, [s1b], { episodes: 2 })).toMatchObject({ lifts: 2, floorHits: 6 });
});

test('no solver passes over a season', () => {
  expect(whyNoOptimum(randomYield({ demand: { season: [1, 2] } }))).toMatch(/exact solver.*`demand.season`/);
  expect(whyNoOptimum(twoShops({ demand }))).toMatch(/own solver knows nothing of `demand.season`/);
});

test('listed probabilities replace the demand that they are laid over, and a mean replaces them', () => {
  const listed = varyConfig(resolveConfig({ demand }), { demand: { probabilities: [0.5, 0, 0.5] } });
  const moments = { mean: 1, sd: 1, alpha: 0, beta: 0, liftVariance: false };
  expect(listed.demand).toEqual({ ...moments, probabilities: [0.5, 0, 0.5] });
  expect(varyConfig(listed, { demand: { mean: 3 } }).demand).toEqual({ ...moments, mean: 3 });
});
