import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as tf from '@tensorflow/tfjs-core';
import { expect, onTestFinished, test, vi } from 'vitest';
import { evaluate, loadAgent, RandomStream } from '../../../src/index.js';
import { trainPathwise } from '../../../src/train.js';
import { scratchFolder } from '../../cli/run-cli.js';
import { backend } from '../learned/probes.js';
import { depot } from './problems.js';

const CONFIG = { demand: { mean: 2, sd: 3, alpha: 0.1 }, leadTime: 2, periods: 20, warmUp: 0, lostSales: true };
const SMALL = { backend, steps: 1000, batchSize: 100, hidden: [6], validations: 2, validationEpisodes: 5 };
const ITEMS = [1, 4].map((leadTime) => ({ mean: leadTime, sd: 3, alpha: 0.1, leadTime }));

const agentIn = (out) => JSON.parse(readFileSync(join(out, 'agent.json'), 'utf8'));

async function weightsAfter(config, options) {
  const out = scratchFolder();
  await trainPathwise(config, { ...options, out });
  return agentIn(out).weights.values;
}

test.each([
  ['ranges', CONFIG, { ranges: { leadTime: [0, 3], mean: [0.5, 5] } }],
  ['a population', { periods: 20 }, { population: { items: ITEMS } }],
  ['windows', { ...CONFIG, episodeEnd: 'truncate' }, { window: 8, batchSize: 40 }],
  ['a defined problem', depot(), {}],
])('with %s, a resumed run ends as an unbroken one, and no tensor is left', async (_, setting, options) => {
  const [whole, broken] = [scratchFolder(), scratchFolder()];
  await trainPathwise(setting, { ...SMALL, ...options, out: whole });
  const tensors = tf.memory().numTensors;
  const early = await trainPathwise(setting, {
    ...SMALL,
    ...options,
    out: broken,
    onProgress: ({ steps }) => steps < 300,
  });
  expect(early.training.steps).toBeLessThan(SMALL.steps);
  await trainPathwise(setting, { backend, out: broken, resume: true });
  expect(agentIn(broken)).toEqual(agentIn(whole));
  expect(tf.memory().numTensors).toBe(tensors);
});

test('its agent and checkpoint in format version 1 still act and resume', async () => {
  const out = scratchFolder();
  cpSync(new URL('../../fixtures/formats/run-v1/pathwise', import.meta.url), out, { recursive: true });
  const agent = loadAgent(join(out, 'agent.json'));
  const { policies } = await evaluate(agent.config, [agent], { episodes: 50 });
  expect(policies[0].cost.mean).toBeCloseTo(JSON.parse(readFileSync(join(out, 'cost.json'), 'utf8')), 9);
  const resumed = await trainPathwise(agent.config, { backend, out, resume: true });
  expect(resumed.training.steps).toBeGreaterThan(agent.training.steps);
});

test('it learns other weights when the seed or any one hyperparameter changes', async () => {
  const config = { ...CONFIG, episodeEnd: 'truncate' };
  const shared = {
    seed: 1,
    batchSize: 40,
    learningRate: 0.1,
    finalLearningRate: 0.02,
    maxGradientNorm: 1e-3,
    lateStarts: 1,
  };
  const changes = {
    ...shared,
    demandScaling: false,
    orderUpTo: false,
    exploration: 1,
    window: 9,
    tail: 1,
    evenness: 1,
  };
  const usual = await weightsAfter(config, SMALL);
  const unheeded = [];
  for (const [name, value] of [['name', 'same'], ...Object.entries(changes)])
    if ((await weightsAfter(config, { ...SMALL, [name]: value })) === usual) unheeded.push(name);
  expect(unheeded).toEqual(['name']);
});

test('it meets no test chance, and imports no baseline or solver', async () => {
  const restart = vi.spyOn(RandomStream.prototype, 'restart');
  onTestFinished(() => restart.mockRestore());
  await trainPathwise(CONFIG, { ...SMALL, seed: 7 });
  const purposes = restart.mock.calls.filter(([seed]) => seed === 7).map(([, purpose]) => purpose);
  expect(new Set(purposes)).toEqual(new Set(['training', 'validation']));
  const folder = new URL('../../../src/agents/pathwise/', import.meta.url);
  for (const file of readdirSync(folder))
    expect(readFileSync(new URL(file, folder), 'utf8')).not.toMatch(/from '.*(baselines|optim|exact|tuning|problems)/);
});
