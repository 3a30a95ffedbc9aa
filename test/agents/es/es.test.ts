import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { screenOf } from '../../../src/agents/es/screening.js';
import { evaluate, loadAgent, optimal } from '../../../src/index.js';
import { pickerFor, resolveSetting } from '../../../src/problems/problem-of.js';
import { trainEs } from '../../../src/train.js';
import { scratchFolder } from '../../cli/run-cli.js';
import { probe } from '../learned/probes.js';

const LOTS = { demand: { mean: 4, sd: 2, alpha: 0 }, leadTime: 1, fixedCost: 30, periods: 60, episodeEnd: 'truncate' };

test('under a fixed cost it comes close to the best (s, S) policy, and its file acts the same', async () => {
  const out = scratchFolder();
  const options = { steps: 1e6, pairs: 32, batchSize: 60, hidden: [4], noise: 0.05, validations: 0, workers: 1, out };
  const agent = await trainEs(LOTS, options);
  const loaded = { ...loadAgent(join(out, 'agent.json')), name: 'loaded' };
  const { policies } = await evaluate(LOTS, [agent, loaded, optimal], { episodes: 500 });
  expect(policies[0].gap.percent).toBeLessThan(2);
  expect(policies[1].cost).toEqual(policies[0].cost);
});

test('screening plays busy episodes more often, and its weights undo that', () => {
  const setting = resolveSetting({ periods: 10, warmUp: 0, demand: { mean: 2, sd: 2 } });
  // One episode in four has demand.
  const source = {
    start:
      ({ episode }) =>
      () =>
        episode % 4 === 0 ? 8 : 0,
  };
  const screen = screenOf({ picker: pickerFor(setting), source }, () => setting, 4, 0);
  const picks = Array.from({ length: 200 }, (_, at) => screen(0, 10, { uniform: () => (at + 0.5) / 200 })).flat();
  const busy = picks.filter(({ episode }) => episode % 4 === 0);
  const weightOf = (some) => some.reduce((sum, { weight }) => sum + weight, 0) / picks.length;
  expect(busy.length / picks.length).toBeGreaterThan(0.7);
  expect(weightOf(busy)).toBeCloseTo(0.25, 1);
  expect(weightOf(picks)).toBeCloseTo(1, 1);
});

test('very long episodes still leave many generations', async () => {
  let generations = 0;
  const onProgress = ({ diagnostics }) => (generations = diagnostics.generation);
  await trainEs({ ...LOTS, periods: 50_000 }, { steps: 50_000, pairs: 2, validations: 0, workers: 1, onProgress });
  expect(generations).toBeGreaterThan(10);
});

test('a stored half-finished run ends in the agent of an unbroken one', async () => {
  const [out, whole] = [scratchFolder(), scratchFolder()];
  cpSync(fileURLToPath(new URL('../../fixtures/formats/es-run', import.meta.url)), out, { recursive: true });
  const { config, training } = loadAgent(join(out, 'agent.json'));
  expect(training.steps).toBeLessThan(training.options.steps);
  await trainEs(config, { out, resume: true, workers: 1 });
  await trainEs(config, { ...training.options, seed: training.seed, out: whole, workers: 1 });
  expect(readFileSync(join(out, 'agent.json'), 'utf8')).toBe(readFileSync(join(whole, 'agent.json'), 'utf8'));
});

test('on an environment of your own it names what would work', async () => {
  await expect(trainEs(probe({ reward: () => 0 }))).rejects.toThrow('Train ppo, or write it with defineProblem');
});
