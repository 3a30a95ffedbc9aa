// A test cost means something only if neither training nor validation met its demand.
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { evaluate, generateDemand, InventoryEnv, RandomStream } from '../../src/index.js';
import { trainDcl, trainDqn, trainPpo } from '../../src/train.js';
import { backend, probe } from './learned/probes.js';

const CONFIG = { demand: { mean: 5, sd: 3, alpha: 0.1 }, leadTime: 1, periods: 6 };
const SMALL = { backend, seed: 7, hidden: [4], batchSize: 16, validations: 1, validationEpisodes: 5 };
const PPO = { ...SMALL, steps: 256, envs: 8, rolloutSteps: 16 };
const DQN = { ...SMALL, steps: 256, envs: 8, learningStarts: 16, trainInterval: 32, replaySize: 64 };
const DCL = { ...SMALL, steps: 3000, generations: 2, scenarios: 4, updates: 2 };
const RANGES = { ranges: { leadTime: [0, 2] } };

/** The purposes of all random streams that `work` starts. */
async function purposesDuring(work) {
  const restart = vi.spyOn(RandomStream.prototype, 'restart');
  onTestFinished(() => restart.mockRestore());
  await work();
  // A stream that is made with no arguments starts as seed 0, and draws nothing until it is restarted.
  const purposes = restart.mock.calls.filter(([seed]) => seed === SMALL.seed).map(([, purpose]) => purpose);
  restart.mockRestore();
  return [...new Set(purposes)].sort();
}

describe.each([
  ['PPO', trainPpo, CONFIG, PPO],
  ['PPO over ranges', trainPpo, CONFIG, { ...PPO, ...RANGES }],
  ['PPO on a custom environment', trainPpo, probe({ length: 4, reward: () => 0 }), PPO],
  ['DQN', trainDqn, CONFIG, DQN],
  ['DCL', trainDcl, CONFIG, DCL],
  ['DCL over ranges', trainDcl, CONFIG, { ...DCL, ...RANGES }],
])('%s', (_, train, problem, options) => {
  test('trains on training chance alone', async () => {
    expect(await purposesDuring(() => train(problem, { ...options, validations: 0 }))).toEqual(['training']);
  });

  test('adds validation chance when it validates, and never test chance', async () => {
    expect(await purposesDuring(() => train(problem, options))).toEqual(['training', 'validation']);
  });
});

test.each([
  ['PPO', trainPpo, PPO],
  ['DQN', trainDqn, DQN],
  ['DCL', trainDcl, DCL],
])("%s's validation cost is what evaluate gives on validation demand", async (_, train, options) => {
  let validations = [];
  const agent = await train(CONFIG, { ...options, onProgress: (progress) => ({ validations } = progress) });
  const { policies } = await evaluate(CONFIG, [agent], { seed: 7, episodes: 5, purpose: 'validation' });
  expect(validations[0].cost.mean).toBeCloseTo(policies[0].cost.mean, 9);
  expect(validations[0].cost.se).toBeCloseTo(policies[0].cost.se, 9);
});

test("a user's environment is told what each episode is for", async () => {
  const told = new Set();
  const make = probe({ length: 4, reward: () => 0 });
  const listening = () => {
    const env = make();
    return { ...env, reset: (options) => told.add(options.purpose) && env.reset(options) };
  };
  await trainPpo(listening, PPO);
  expect([...told]).toEqual(['training', 'validation']);
});

test('evaluate plays test chance, and an environment training chance', async () => {
  const idle = { name: 'idle', act: () => 0 };
  expect(await purposesDuring(() => evaluate(CONFIG, [idle], { seed: 7, episodes: 2 }))).toEqual(['test']);
  expect(await purposesDuring(() => new InventoryEnv(CONFIG).reset({ seed: 7 }))).toEqual(['training']);
});

test('no two purposes share a path, under any of the first seeds and episodes', () => {
  const paths = ['test', 'training', 'validation'].flatMap((purpose) =>
    Array.from({ length: 25 }, (_, index) => {
      const options = { purpose, seed: index % 5, episode: Math.floor(index / 5), periods: 30 };
      return Array.from(generateDemand(CONFIG.demand, options), ({ demand }) => demand).join();
    }),
  );
  expect(new Set(paths).size).toBe(75);
});
