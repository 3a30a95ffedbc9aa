import { chmodSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as tf from '@tensorflow/tfjs-core';
import { expect, test } from 'vitest';
import { readCheckpoint, writeCheckpoint } from '../../../src/files/checkpoint-file.js';
import { trainPpo } from '../../../src/train.js';
import { scratchFolder } from '../../cli/run-cli.js';

const SHORT = { leadTime: 1, periods: 10 };
const PPO = { hidden: [4], validations: 0, batchSize: 64, steps: 500, envs: 16, groupSize: 4, rolloutSteps: 16 };

const contents = (out) => readdirSync(out).map((name) => [name, readFileSync(join(out, name), 'latin1')]);

async function finishedRun() {
  const out = scratchFolder();
  await trainPpo(SHORT, { ...PPO, out });
  return out;
}

test("training leaves the caller's TensorFlow.js as it was, also when it fails", async () => {
  tf.registerBackend('mine', () => new tf.KernelBackend());
  await Promise.all([trainPpo(SHORT, PPO), trainPpo(SHORT, { ...PPO, steps: 2000 })]);
  expect([tf.getBackend(), tf.env().getBool('PROD')]).toEqual(['mine', false]);
  await expect(trainPpo(SHORT, { ...PPO, learningRate: 1e30 })).rejects.toThrow('diverged');
  expect(tf.getBackend()).toBe('mine');
});

test('a folder in which a training is under way is refused, even with force or resume', async () => {
  const out = scratchFolder();
  async function intrude() {
    for (const option of [{ force: true }, { resume: true }])
      await expect(trainPpo(SHORT, { ...PPO, out, ...option })).rejects.toThrow('in use by another training');
    return false;
  }
  await trainPpo(SHORT, { ...PPO, out, onProgress: intrude });
  expect((await trainPpo(SHORT, { out, resume: true })).training.steps).toBe(512);
});

test('a resume with fewer steps than were taken is refused, and changes nothing', async () => {
  const out = await finishedRun();
  const before = contents(out);
  await expect(trainPpo(SHORT, { out, resume: true, steps: 100 })).rejects.toThrow('already taken 512 steps');
  expect(contents(out)).toEqual(before);
  expect((await trainPpo(SHORT, { out, resume: true, steps: 500 })).training.steps).toBe(512);
});

test('a run resumes only on the back end that it began on', async () => {
  const out = await finishedRun();
  await expect(trainPpo(SHORT, { out, resume: true, backend: 'native' })).rejects.toThrow('`backend` wasm, not native');
  const path = join(out, 'checkpoint.bin');
  writeCheckpoint(path, { ...readCheckpoint(path, 1), backend: 'native' }, 1);
  await expect(trainPpo(SHORT, { out, resume: true, backend: 'wasm' })).rejects.toThrow('`backend` native, not wasm');
});

test("force keeps the files' permissions, and a file that only looks temporary", async () => {
  const out = await finishedRun();
  writeFileSync(join(out, 'agent.json.2024-12.tmp'), 'mine');
  const paths = readdirSync(out).map((name) => join(out, name));
  for (const path of paths) chmodSync(path, 0o600);
  await trainPpo(SHORT, { ...PPO, out, force: true });
  expect(paths.map((path) => statSync(path).mode & 0o777)).toEqual([0o600, 0o600, 0o600, 0o600]);
});
