import { describe, expect, test } from 'vitest';
import { expectAsReleased, fixture, gym, recorded, shapeOf } from './released.js';

const holds = (name, value) => expectAsReleased('library', name, value);
const PLAY = { episodes: 40, seed: 3 };
const DRIFTING = { demand: { mean: 2, sd: 2, alpha: 0.1 }, leadTime: 1, periods: 8 };
const STEADY = { demand: { mean: 3, sd: 2, alpha: 0 }, leadTime: 2, periods: 8 };
const POPULATION = {
  items: [
    { id: 'slow', mean: 0.5, sd: 1, alpha: 0.1, leadTime: 0 },
    { mean: 6, sd: 3, alpha: 0.05 },
  ],
};
const RANGES = { mean: [1, 9], cv: [0.8, 2], alpha: [0, 0.2], leadTime: [0, 3], penaltyCost: [4, 19] };
const ownSource = {
  start:
    ({ episode, length, demand, random }) =>
    (forecast) =>
      random.below(length) + (episode % 2) + Math.round(demand.mean + forecast / 4),
};
const mine = { name: 'mine', act: (seen) => Math.max(0, Math.round(3 * seen.forecast) - seen.inventoryPosition) };

describe('costs for fixed seeds', () => {
  const { s1a, s1b, s2, optimal, lowerBound } = gym;
  const sampled = (config) => gym.s2Sampled(config, { scenarios: 50, seed: 2 });
  const level = { cover: 1.1, safety: 1.2, offset: 0.3, lumpiness: 0.1, ending: 0.5 };
  const rules = [
    (config) => gym.baseStock(config, { level: 9 }),
    (config) => gym.cappedBaseStock(config, { level: 9, cap: 3 }),
    (config) => gym.sS(config, { reorderPoint: 4, level: 12 }),
    (config) => gym.forecastBaseStock(config, level),
    (config) => gym.forecastCappedBaseStock(config, { ...level, capForecast: 1, capSd: 0.5, capOffset: 1 }),
    (config) => gym.forecastSS(config, { ...level, lotEconomic: 1, lotSd: 0.2, lotOffset: 1, lotEnding: 0.5 }),
  ];

  test.each([
    ['the default setting', {}, [s1a, s1b, s2]],
    ['drifting demand', DRIFTING, [s1a, s1b, s2, sampled, optimal, lowerBound, mine]],
    ['rules with given parameters', { ...DRIFTING, fixedCost: 4 }, [s2, ...rules]],
    ['no lead time', { ...DRIFTING, leadTime: 0, holdingCost: 2, penaltyCost: 5, warmUp: 0 }, [s2, optimal]],
    ['a fixed cost', { ...DRIFTING, periods: 3, warmUp: 1, fixedCost: 6 }, [s2, optimal]],
    ['lost sales', { ...DRIFTING, lostSales: true }, [s1b, s2, mine]],
    ['an order cap', { ...DRIFTING, maxOrder: 3 }, [s1a, s2, rules[0]]],
    ['starting stock', { ...STEADY, startingStock: -4, startingPipeline: [5, 1] }, [s2, optimal]],
    ['steady lost sales', { ...STEADY, lostSales: true, episodeEnd: 'truncate' }, [s2, optimal]],
    ['a steady fixed cost', { ...STEADY, fixedCost: 20, episodeEnd: 'truncate' }, [s2, optimal]],
    ['large demand', { ...DRIFTING, demand: { mean: 5000, sd: 900, alpha: 0.2 } }, [s1a, s1b, s2]],
    [
      'another beta',
      { ...DRIFTING, demand: { mean: 0.5, sd: 0.6, alpha: 0.05, beta: 0.9, liftVariance: true } },
      [s1b],
    ],
    ['a population', DRIFTING, [s1b, s2, mine], { population: POPULATION }],
    ['replayed demand', DRIFTING, [s1b, s2], { source: gym.replayDemand([3, 0, 9, 1, 0, 0, 4, 2, 7, 0, 1, 5]) }],
    ['ARIMA demand', DRIFTING, [s1b, s2], { source: gym.arimaDemand() }],
    ["a user's source", DRIFTING, [s1b, s2], { source: ownSource }],
    ['validation demand', DRIFTING, [s1a, s1b], { purpose: 'validation', baseline: 's1b', references: [s2] }],
    ['details', DRIFTING, [s2], { episodes: 3, episodeCosts: true, traces: 1 }],
  ])('%s', async (name, config, policies, options = {}) => {
    holds(name, await gym.evaluate(config, policies, { ...PLAY, ...options }));
  });

  const tiny = { leadTime: 1, periods: 4, warmUp: 1 };
  test.each([
    ['baseStock', { ...DRIFTING, ...tiny }],
    ['cappedBaseStock', { ...STEADY, ...tiny, lostSales: true }],
    ['sS', { ...STEADY, ...tiny, fixedCost: 10 }],
    ['forecastBaseStock', { ...DRIFTING, ...tiny }],
  ])('%s, tuned', async (rule, config) => {
    const policy = gym[rule](config);
    const { policies } = await gym.evaluate(config, [policy], PLAY);
    holds(`tuned ${rule}`, { name: policy.name, parameters: policy.parameters, cost: policies[0].cost });
  });

  test('levels', () => {
    const state = { forecast: 3.5, mse: 7, periodsLeft: 6 };
    const levels = [s1a, s1b, s2, optimal, lowerBound].map((make) => make(DRIFTING).level(state));
    const { reorderPoint, level, longRunCost } = optimal({ ...STEADY, fixedCost: 20, episodeEnd: 'truncate' });
    holds('levels', [...levels, reorderPoint(state), level(state), longRunCost]);
  });

  test('the pretrained agent plays the default setting', async () => {
    const { policies } = await gym.evaluate({}, [gym.pretrained], { episodes: 2 });
    holds('pretrained', [policies[0].name, shapeOf(policies[0])]);
  });
});

describe('environments', () => {
  const SHORT = { ...DRIFTING, periods: 2, warmUp: 1, fixedCost: 2 };
  const single = (options, config = SHORT) => new gym.InventoryEnv(config, options);
  const flat = (env) => new gym.FlatObservation(env);
  const play = (env, actions) => actions.map((action) => structuredClone(env.step(action)));
  class Doubled extends gym.Wrapper {
    observationSpace = new gym.Discrete(1e9);
    observation = (inner) => inner.onHand;
    action = (outer) => 2 * outer;
    reward = (inner) => inner / 10;
  }

  test.each([
    ['plain', () => single(), [4, 0, 2]],
    ['ongoing lost sales', () => single({}, { ...SHORT, lostSales: true, episodeEnd: 'truncate' }), [4, 0, 2]],
    ['on test demand', () => single({ purpose: 'test' }), [4, 0, 2]],
    ['over ranges', () => single({ ranges: RANGES }), [4, 0]],
    ['over a population', () => single({ population: POPULATION }), [4, 0]],
    ['with a menu', () => flat(new gym.DiscreteOrders(single(), { choices: 9 })), [8, 0, 5]],
    ['with a default menu', () => new gym.DiscreteOrders(flat(single({ ranges: RANGES }))), [20, 11]],
    ['with continuous orders', () => flat(new gym.ContinuousOrders(single())), [0.5, -1, 0.1]],
    ["with a user's wrapper", () => new Doubled(single()), [2, 0, 1]],
  ])('an environment %s', (name, make, actions) => {
    const env = make();
    const first = [structuredClone(env.reset({ seed: 7, episode: 2 })), ...play(env, actions)];
    const { n, size, low, high } = { ...env.observationSpace, ...env.actionSpace };
    holds(`environment ${name}`, { first, next: env.reset(), spaces: { n, size, low, high } });
    expect(env.render()).toBeTypeOf('string');
    gym.checkEnv(make, { episodes: 1 });
  });

  test('a vector environment', () => {
    const envs = new gym.VectorInventoryEnv(SHORT, { size: 2 });
    const first = structuredClone(envs.reset({ seed: 7 }));
    const steps = play(envs, Array(3).fill([3, 1]));
    const rewards = steps.map((step) => step.rewards);
    holds('vector', { first, rewards, last: steps[2], lane: envs.observe(1), size: envs.size, lifts: envs.lifts });
  });

  test.each([
    ['plain', () => single({}, DRIFTING), 3],
    ['with a source', () => single({ source: ownSource }, DRIFTING), 3],
    ['over ranges', () => new gym.VectorInventoryEnv(DRIFTING, { size: 2, ranges: RANGES }), [3, 1]],
  ])('a state saved by the release goes on as it did there: %s', (name, make, action) => {
    const state = recorded('states', name, () => {
      const env = make();
      env.reset({ seed: 5 });
      play(env, [action, action, action]);
      return env.saveState();
    });
    const env = make();
    env.restoreState(state);
    expectAsReleased('states', name, env.saveState());
    const rewards = play(env, Array(6).fill(action)).map((step) => step.reward ?? step.rewards);
    holds(`restored ${name}`, [rewards, env.observe(0)]);
  });

  test('spaces', () => {
    const spaces = [new gym.Discrete(9), new gym.Interval(-2, 3), new gym.Box(2, 0, 1), single().actionSpace];
    const uses = spaces.map((space) => [space.seed(4).sample(), space.contains(1), space.contains(2.5)]);
    holds('spaces', uses);
  });
});

test('settings and presets', () => {
  holds('default config', gym.resolveConfig());
  const names = recorded('library', 'preset names', () => gym.presets.map(({ name }) => name));
  const fields = [
    'leadTime',
    'holdingCost',
    'penaltyCost',
    'fixedCost',
    'lostSales',
    'periods',
    'warmUp',
    'episodeEnd',
  ];
  const brief = ({ demand, ...rest }) => [demand.mean, demand.sd, demand.alpha, ...fields.map((field) => rest[field])];
  holds('presets', Object.fromEntries(names.map((name) => [name, brief(gym.preset(name))])));
  holds('a preset', shapeOf(gym.presets.find(({ name }) => name === names[0])));
});

test('demand and random numbers', () => {
  const random = new gym.RandomStream(9, 'validation', 4, 'choices');
  const order = Int32Array.of(0, 1, 2, 3, 4);
  random.shuffle(order);
  holds('random', [order, random.uniform(), random.below(1000), random.normal(), random.saveState()]);
  const fits = [0, 1.5, 4, 7, 90].map((variance) => {
    const fit = gym.fitTwoMoments(4, variance);
    return [fit.family, fit.a, fit.mean, fit.variance, fit.pmf(3), fit.cdf(5), fit.quantile(0.9), fit.sample(random)];
  });
  holds('two-moment fits', fits);
  const options = { periods: 5, seed: 2, episode: 3, purpose: 'training' };
  holds('generated', [...gym.generateDemand(DRIFTING.demand, options)]);
  holds('smoothed', gym.smooth({ forecast: 2, mse: 3 }, 5, 0.1, 0.2));
  holds('feasible', [gym.isFeasible(0.5, 0.25), gym.isFeasible(0.5, 0.2)]);
});

test('real demand', async () => {
  const { items, reading } = await gym.readHistories(fixture('demand.csv'));
  holds('read', { items, reading });
  const fit = gym.fitHistories(items, { pool: 'none' });
  holds('fit', gym.withLevels(fit, { leadTime: 1 }, [gym.s1b, gym.s2]));
  const result = await gym.backtest({ leadTime: 1 }, [gym.s1b, gym.s2], items, { fitPeriods: 12, alpha: 0.1 });
  holds('backtest', { ...result, classes: shapeOf(result.classes) });
  expect(gym.formatBacktest(result)).toContain('s1b');
});

test('a table shows each cost with its error', async () => {
  const table = gym.formatEvaluation(await gym.evaluate(DRIFTING, [gym.s1b, gym.s2], PLAY));
  holds(
    'table',
    table.match(/^s\w+ +[\d.]+ ± [\d.]+/gm).map((row) => row.split(/ +/)),
  );
});

test('bad input is an InputError', async () => {
  const env = new gym.InventoryEnv();
  env.reset({ seed: 0 });
  expect(() => env.step(-1)).toThrow(gym.InputError);
  expect(() => gym.resolveConfig({ leadTime: -1 })).toThrow(gym.InputError);
  expect(() => gym.loadAgent(fixture('none.json'))).toThrow(gym.InputError);
  await expect(gym.evaluate({}, [mine], { episodes: 0 })).rejects.toThrow(gym.InputError);
  expect(new gym.InfeasibleDemandError(0.5, 0.1)).toBeInstanceOf(gym.InputError);
  expect(gym.whyNoOptimum(gym.resolveConfig())).toBeUndefined();
  expect(gym.whyNoOptimum(gym.resolveConfig({ lostSales: true }))).toBeTypeOf('string');
});
