import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../cli/run-cli.js';
import { expectAsReleased, fixture, gym, isRecording, loadTrain, shapeOf } from './released.js';

const { trainPpo, trainDqn, trainDcl } = await loadTrain();

const SHORT = { demand: { mean: 2, sd: 2, alpha: 0.1 }, leadTime: 2, periods: 10 };
const SMALL = { hidden: [4], validations: 4, validationEpisodes: 5, batchSize: 32, seed: 3 };
const PPO = { ...SMALL, steps: 480, envs: 8, groupSize: 4, rolloutSteps: 10 };
const DQN = { ...SMALL, steps: 1024, envs: 8, choices: 6, learningStarts: 40, trainInterval: 40, replaySize: 64 };
// The release knew no other way, and refuses the names.
const asReleased = (options) => (isRecording ? {} : options);
const DCL = { ...SMALL, ...asReleased({ parallel: false }), steps: 30_000, generations: 4, scenarios: 6, updates: 8 };
const RANGES = { leadTime: [0, 3], mean: [1, 5] };
const POPULATION = { items: [2, 5].map((mean) => ({ id: `item ${mean}`, mean, sd: 2, alpha: 0.1 })) };
const source = {
  start:
    ({ random }) =>
    () =>
      random.below(5),
};

/** A point on a line, which is paid for staying near 0. */
const walk = (actionSpace) => () => {
  let [position, steps] = [0, 0];
  const observe = () => Float32Array.of(position, steps / 7);
  return {
    observationSpace: new gym.Box(2),
    actionSpace,
    reset({ seed = 0 } = {}) {
      [position, steps] = [new gym.RandomStream(seed).normal(), 0];
      return { observation: observe(), info: {} };
    },
    step(action) {
      position += (action - 1) / 2;
      const truncated = ++steps === 7;
      return { observation: observe(), reward: -Math.abs(position), terminated: false, truncated, info: {} };
    },
  };
};
const wrapped = () => new gym.FlatObservation(new gym.DiscreteOrders(new gym.InventoryEnv(SHORT), { choices: 5 }));

const lines = (out) => readFileSync(join(out, 'metrics.jsonl'), 'utf8').trim().split('\n').map(JSON.parse);

/** The weights are base64 text, so they are compared bit for bit. */
function ending(out) {
  const { name, weights, training } = JSON.parse(readFileSync(join(out, 'agent.json'), 'utf8'));
  const metrics = lines(out).map(({ seconds: _, ...line }) => line);
  return { name, weights, training, lastMetrics: metrics.at(-1), steps: metrics.map(({ steps }) => steps) };
}

describe.each([
  ['ppo', trainPpo, SHORT, PPO],
  ['ppo-ranges', trainPpo, { ...SHORT, lostSales: true, fixedCost: 5 }, { ...PPO, choices: 5, ranges: RANGES }],
  ['ppo-source', trainPpo, { ...SHORT, episodeEnd: 'truncate', maxOrder: 6 }, { ...PPO, source }],
  [
    'ppo-plain',
    trainPpo,
    SHORT,
    { ...PPO, demandScaling: false, orderUpTo: false, creditArrival: false, groupSize: 1 },
  ],
  ['ppo-stocked', trainPpo, { ...SHORT, startingStock: -2, startingPipeline: [4, 1] }, PPO],
  ['ppo-custom', trainPpo, walk(new gym.Interval(0, 2)), { ...PPO, groupSize: 1 }],
  ['ppo-wrapped', trainPpo, wrapped, { ...PPO, groupSize: 2 }],
  ['dqn', trainDqn, { ...SHORT, episodeEnd: 'truncate' }, { ...DQN, targetInterval: 3 }],
  ['dqn-custom', trainDqn, walk(new gym.Discrete(3)), { ...DQN, choices: undefined }],
  ['dcl', trainDcl, { ...SHORT, fixedCost: 5 }, DCL],
  ['dcl-population', trainDcl, { ...SHORT, lostSales: true }, { ...DCL, population: POPULATION }],
])('%s', (name, train, problem, options) => {
  const stored = fixture(`half-finished/${name}`);

  test('trained from its seed, it ends in the agent that the release reached', async () => {
    const out = scratchFolder();
    let progress = {};
    await train(problem, { ...options, out, onProgress: (latest) => (progress = latest) });
    expectAsReleased('runs', name, ending(out));
    expectAsReleased('runs', `${name} progress`, shapeOf(progress));
    if (!isRecording) return;
    rmSync(stored, { recursive: true, force: true });
    await train(problem, { ...options, out: stored, onProgress: ({ steps }) => steps < 0.4 * options.steps });
  });

  test('the run that the release left half finished resumes, and ends in that agent', async () => {
    expect(lines(stored).at(-1).steps).toBeLessThan(options.steps);
    for (const given of [options, { source: options.source }]) {
      const out = scratchFolder();
      cpSync(stored, out, { recursive: true });
      const steps = [];
      await train(problem, { ...given, out, resume: true, onProgress: (latest) => steps.push(latest.steps) });
      expect(steps[0]).toBeGreaterThanOrEqual(0.4 * options.steps);
      expectAsReleased('runs', name, ending(out));
    }
  });

  test('the agent that the release stored acts as it did there, also when saved again', async () => {
    const isFlat = typeof problem === 'function';
    const load = isFlat ? gym.loadFlatAgent : gym.loadAgent;
    const copy = join(scratchFolder(), 'copy.json');
    load(join(stored, 'agent.json')).save(copy);
    for (const agent of [load(join(stored, 'agent.json')), load(copy)]) {
      const env = isFlat ? problem() : new gym.InventoryEnv(agent.config);
      let { observation } = env.reset({ seed: 1 });
      const actions = Array.from({ length: 6 }, () => {
        const action = agent.act(observation);
        observation = env.step(action).observation;
        return action;
      });
      const played = isFlat ? undefined : await gym.evaluate(problem, [agent], { episodes: 20 });
      const { steps, seed } = agent.training;
      expectAsReleased('runs', `${name} agent`, { actions, cost: played?.policies[0].cost, steps, seed });
    }
  });
});
