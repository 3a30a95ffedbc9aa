import { mkdtempSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { Box, evaluate, loadAgent, loadFlatAgent, ProblemEnv } from '../../../src/index.js';
import { trainPpo } from '../../../src/train.js';
import { probe } from './probes.js';
import { twoItems } from './two-items.js';

const scratch = (name) => join(mkdtempSync(join(tmpdir(), 'quantities-')), name);
const fixture = (name) => fileURLToPath(new URL(`../../fixtures/formats/problem-v2/${name}`, import.meta.url));
const empty = { stock: [0, 0], forecast: [2, 6], mse: [0, 0], periodsLeft: null };

test('PPO learns each quantity, and a stopped run resumes to the same agent', async () => {
  const options = { steps: 200_000, envs: 200, batchSize: 400, validations: 0 };
  const agent = await trainPpo(twoItems(), options);
  expect(agent.act(empty)).toEqual({ order: [2, 6] });

  const short = { ...options, steps: 9600 };
  const [whole, broken] = [scratch('whole'), scratch('broken')];
  await trainPpo(twoItems(), { ...short, out: whole });
  await trainPpo(twoItems(), { ...short, out: broken, onProgress: ({ steps }) => steps < 3000 });
  await trainPpo(twoItems(), { out: broken, resume: true });
  expect(readFileSync(join(broken, 'agent.json'), 'utf8')).toBe(readFileSync(join(whole, 'agent.json'), 'utf8'));
});

test("PPO learns a Box of actions on a user's environment, and the file acts the same", async () => {
  const reward = ({ sign, action }) => -((action[0] - 5 - 3 * sign) ** 2 + (action[1] - 5 + 2 * sign) ** 2) / 10;
  const agent = await trainPpo(probe({ actionSpace: new Box(2, 0, 10), clock: false, reward }), {
    steps: 30_000,
    validations: 0,
  });
  const path = scratch('agent.json');
  agent.save(path);
  const action = loadFlatAgent(path).act(Float32Array.of(1, 0, 0));
  expect(action).toEqual(agent.act(Float32Array.of(1, 0, 0)));
  expect(Math.hypot(action[0] - 8, action[1] - 3)).toBeLessThan(0.7);
});

test('an agent file of version 2 acts, given its problem, and on no other', async () => {
  const agent = loadAgent(fixture('agent.json'), twoItems());
  expect(agent.act(empty)).toEqual({ order: [2, 6] });
  expect(() => loadAgent(fixture('agent.json'))).toThrow(/"two-items".*loadAgent\(path, setting\)/);
  await expect(evaluate({}, [agent])).rejects.toThrow('cannot play "inventory"');
});

test('an environment state of version 2 goes on as the episode did, and fits no other setting', () => {
  const state = JSON.parse(readFileSync(fixture('env-state.json'), 'utf8'));
  const [played, restored] = [new ProblemEnv(twoItems()), new ProblemEnv(twoItems())];
  played.reset({ seed: 3 });
  played.step({ order: [5, 1] });
  expect(restored.restoreState(state).stock).toEqual([3, -5]);
  expect(restored.step({ order: [0, 9] })).toEqual(played.step({ order: [0, 9] }));
  expect(() => new ProblemEnv(twoItems({ penaltyCost: 5 })).restoreState(state)).toThrow('`penaltyCost`');
});
