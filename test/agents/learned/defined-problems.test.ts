import { describe, expect, test } from 'vitest';
import randomYield from '../../../examples/random-yield.js';
import { evaluate, optimal } from '../../../src/index.js';
import { trainDcl, trainDqn, trainEs, trainPpo } from '../../../src/train.js';
import { twoSources } from '../training/two-sources.js';
import { backend } from './probes.js';

const SMALL = { backend, hidden: [16], validations: 0, workers: 1 };
const LEARNERS = {
  PPO: [trainPpo, { steps: 120_000, envs: 100, batchSize: 400 }],
  DQN: [trainDqn, { steps: 200_000, envs: 100, batchSize: 200, trainInterval: 200, learningStarts: 2000, gamma: 0.9 }],
  DCL: [trainDcl, { steps: 1e6, generations: 3, scenarios: 30, horizon: 8, updates: 200, learningRate: 0.01 }],
  es: [trainEs, { steps: 400_000, pairs: 16, batchSize: 100, noise: 0.03 }],
};

describe.each([
  ['two quantities', twoSources(), ['PPO', 'DQN', 'DCL', 'es']],
  ['random yield', randomYield({ demand: { mean: 1, sd: 1 }, periods: 30, warmUp: 10 }), ['DQN', 'DCL']],
])('with %s', (_, setting, names) => {
  let best: unknown;
  test.each(names)('%s removes most of what its untrained network costs above the optimum', async (name) => {
    const [train, options] = LEARNERS[name];
    best ??= optimal(setting);
    const untrained = await train(setting, { ...SMALL, ...options, name: 'untrained', onProgress: () => false });
    const agent = await train(setting, { ...SMALL, ...options });
    const [before, after] = (await evaluate(setting, [untrained, agent, best], { episodes: 300, references: [] }))
      .policies;
    expect(after.gap.percent).toBeLessThan(Math.min(name === 'DQN' ? 20 : 5, 0.5 * before.gap.percent));
  });
});

test.each(['DQN', 'DCL'])('%s says when a problem has no finite menu, and what to do', async (name) => {
  await expect(LEARNERS[name][0](twoSources({ most: 99 }))).rejects.toThrow(/finite menu.*10,000 actions.*max.*ppo/);
});
