import { afterEach, describe, expect, test, vi } from 'vitest';
import randomYield from '../../../examples/random-yield.js';
import { evaluate, FlatObservation, InventoryEnv, ProblemEnv, s2 } from '../../../src/index.js';
import { trainDcl, trainDqn, trainEs, trainPathwise, trainPpo } from '../../../src/train.js';
import { backend } from './probes.js';

const demand = { mean: 5, sd: 3, season: [0.5, 1, 1.5], trend: 0.1, trendAlpha: 0.1, seasonAlpha: 0.1 };
const config = { demand, leadTime: 1, periods: 12, lostSales: true, censored: true };
const SMALL = { backend, hidden: [8], validations: 1, validationEpisodes: 10, batchSize: 64, steps: 1024 };
const GROUPS = { envs: 16, groupSize: 4 };

afterEach(() => vi.restoreAllMocks());

describe.each([
  ['ppo', trainPpo, { ...GROUPS, rolloutSteps: 16 }],
  ['dqn', trainDqn, { ...GROUPS, learningStarts: 100, trainInterval: 100, replaySize: 600 }],
  ['dcl', trainDcl, { steps: 20_000, generations: 1, scenarios: 10, updates: 10 }],
  ['pathwise', trainPathwise, {}],
  ['es', trainEs, { batchSize: undefined, steps: 20_000 }],
])('%s', (_, train, options) => {
  test('trains under season, trend and censoring, and acts alike on one observation and on many', async () => {
    const given = Object.fromEntries(
      Object.entries({ ...SMALL, ...options }).filter(([, value]) => value !== undefined),
    );
    const agent = await train(config, given);
    const alone = { name: 'alone', act: (observation) => agent.act(observation) };
    const [many, one] = (await evaluate(config, [agent, alone], { episodes: 4 })).policies;
    expect(many.cost.mean).toBeGreaterThan(0);
    expect(one.cost).toEqual(many.cost);
  });
});

test('an agent says when season, trend or censoring are not those of its training', async () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  const agent = await trainPathwise(config, SMALL);
  await evaluate({ ...config, demand: { mean: 5, sd: 3, season: [1, 2] }, censored: false }, [agent], { episodes: 2 });
  expect(warn.mock.calls[0][0]).toMatch(/season length is 2 \(trained for 3\).*trend is 0.*censored is off/);
});

test.each([
  ['inventory', (demand) => new InventoryEnv({ demand, leadTime: 0 })],
  ['a defined problem', (demand) => new ProblemEnv(randomYield({ demand }))],
])('the features of %s tell a coming peak from a coming trough', (_, make) => {
  const [peak, trough] = [
    [1, 1.8, 0.2],
    [1, 0.2, 1.8],
  ].map((season) => new FlatObservation(make({ season })).reset().observation);
  expect(peak).not.toEqual(trough);
});

test('before a steep fall in demand, a learner comes to hold less than S2', { timeout: 60_000 }, async () => {
  const steep = {
    demand: { mean: 5, sd: 6, alpha: 0, season: [3, 3, 0.1, 0.1, 0.1, 0.1, 0.1] },
    leadTime: 1,
    periods: 28,
    warmUp: 0,
  };
  const agent = await trainPathwise(steep, { ...SMALL, hidden: [16], batchSize: 1024, steps: 100_000 });
  const [{ vsBaseline }] = (await evaluate(steep, [agent, s2], { episodes: 500 })).policies;
  expect(vsBaseline.mean).toBeLessThan(-3 * vsBaseline.se);
});
