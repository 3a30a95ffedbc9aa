import { expect, test } from 'vitest';
import { Box, Discrete, evaluate } from '../../../src/index.js';
import { trainDqn, trainPpo } from '../../../src/train.js';
import { backend } from './probes.js';

const CONFIG = { demand: { mean: 5, sd: 3, alpha: 0.1 }, leadTime: 1, periods: 6 };
const DQN = { backend, hidden: [6], batchSize: 32, steps: 1024, envs: 8, learningStarts: 16, trainInterval: 32 };

test('training goes on to new episodes', async () => {
  const episodes = new Set();
  const source = { start: ({ episode }) => episodes.add(episode) && (() => 5) };
  await trainPpo(CONFIG, { backend, source, steps: 400, envs: 4, groupSize: 1, hidden: [4], validations: 0 });
  // No episode is longer than 10 steps.
  expect(episodes.size).toBeGreaterThanOrEqual(40);
});

test('the unused part of a replay buffer is never drawn', async () => {
  const lossesWith = async (replaySize) => {
    const losses = [];
    const onProgress = ({ diagnostics }) => losses.push(diagnostics.loss);
    await trainDqn(CONFIG, { ...DQN, replaySize, validations: 0, onProgress });
    return losses.slice(1);
  };
  const losses = await lossesWith(1024);
  expect(Math.min(...losses)).toBeGreaterThan(0);
  expect(await lossesWith(9000)).toEqual(losses);
});

test('with keepBest, the agent is the one that cost least on validation', async () => {
  let costs = [];
  const onProgress = ({ validations }) => (costs = validations.map(({ cost }) => cost.mean));
  // So large a step makes the cost jump about.
  const wild = { learningRate: 0.5, finalLearningRate: 0.5, validations: 8, validationEpisodes: 20, replaySize: 256 };
  const config = { ...CONFIG, warmUp: 0 };
  const agent = await trainDqn(config, { ...DQN, ...wild, keepBest: true, onProgress });
  const { policies } = await evaluate(config, [agent], { purpose: 'validation', episodes: 20 });
  expect(policies[0].cost.mean).toBeCloseTo(Math.min(...costs), 9);
  expect(policies[0].cost.mean).toBeLessThan(costs.at(-1));
});

test.each([
  ['PPO', trainPpo, { steps: 20_000, rolloutSteps: 8, epochs: 2 }],
  ['DQN', trainDqn, { steps: 8000, learningStarts: 200, trainInterval: 32, targetInterval: 5 }],
])('at a truncation, %s values the state that was reached, and not the next start', async (_, train, sizes) => {
  // Half the episodes start rich, where a step pays 1. The others can pay 0.5 to end rich, which only later steps repay.
  const investing = () => {
    let rich = 0;
    return {
      observationSpace: new Box(1, 0, 1),
      actionSpace: new Discrete(2),
      reset({ seed }) {
        rich = seed % 2;
        return { observation: Float32Array.of(rich), info: {} };
      },
      step(action) {
        const reward = rich || -0.5 * action;
        return { observation: Float32Array.of(rich || action), reward, terminated: false, truncated: true, info: {} };
      },
    };
  };
  const options = { ...sizes, backend, hidden: [16], learningRate: 0.02, gamma: 0.8, validations: 0 };
  const choice = async (bootstrapTruncated) =>
    (await train(investing, { ...options, bootstrapTruncated })).act(Float32Array.of(0));
  expect([await choice(true), await choice(false)]).toEqual([1, 0]);
});
