import { expect, test } from 'vitest';
import { RandomStream } from '../../src/dgp/random.js';
import { checkEnv } from '../../src/env/check-env.js';
import { Box, Discrete } from '../../src/env/spaces.js';

/** A sound environment of five steps, with room for one fault. */
function walk(fault = {}) {
  let random = new RandomStream();
  let left = fault.stepsAtOnce ? 5 : 0;
  let unseeded = 0;
  const buffer = new Float32Array(1);
  const observe = () => (fault.reusesBuffer ? buffer : new Float32Array(1)).fill(random.uniform());
  return {
    observationSpace: new Box(1, 0, 1),
    actionSpace: new Discrete(2),
    reset({ seed } = {}) {
      if (fault.ignoresZero ? seed : seed !== undefined) random = new RandomStream(seed);
      else if (fault.reseeds) random = new RandomStream(++unseeded);
      left = 5;
      return { observation: observe(), info: {} };
    },
    step(action) {
      if (left <= 0 && !fault.stepsOn) throw new Error('Reset first.');
      left--;
      const step = { observation: observe(), reward: action, terminated: left === 0, truncated: false, info: {} };
      return { ...step, ...(left <= 1 && fault.lateStep) };
    },
    ...fault.members,
  };
}

test("a user's sound environment passes, as an object or from a function", () => {
  expect(() => checkEnv(walk())).not.toThrow();
  expect(() => checkEnv(() => walk())).not.toThrow();
});

test.each([
  ['has no observationSpace', { members: { observationSpace: undefined } }],
  ['needs the methods reset and step', { members: { step: undefined } }],
  ['actionSpace sampled 2', { members: { actionSpace: { sample: () => 2, contains: () => false } } }],
  ['Return { observation, info }', { members: { reset: () => [Float32Array.of(0), {}] } }],
  ['Return { observation, info }', { members: { reset: () => ({ observation: Float32Array.of(0) }) } }],
  ['reset() gave [2], which', { members: { reset: () => ({ observation: Float32Array.of(2), info: {} }) } }],
  ['step 4 gave ["NaN"], which', { lateStep: { observation: Float32Array.of(NaN) } }],
  ['step 4 gave the reward NaN', { lateStep: { reward: NaN } }],
  ['terminated and truncated as true or false', { lateStep: { truncated: 0 } }],
  ['step 4 gave the info undefined', { lateStep: { info: undefined } }],
  ['changed an earlier observation', { reusesBuffer: true }],
  ['ran before the first reset()', { stepsAtOnce: true }],
  ['treat 0 as one', { ignoresZero: true }],
  ['continue the seeded stream', { reseeds: true }],
])('a broken environment fails with: %s', (message, fault) => {
  expect(() => checkEnv(() => walk(fault))).toThrow(message);
});

test('an environment that steps on after its end, or never ends, fails', () => {
  expect(() => checkEnv(walk({ stepsOn: true }))).toThrow('went on after the episode had ended');
  const endless = walk({ stepsOn: true, lateStep: { terminated: false } });
  expect(() => checkEnv(endless, { maxSteps: 50 })).toThrow('ran past 50 steps');
});
