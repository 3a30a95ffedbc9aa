import { describe, expect, test } from 'vitest';
import { Categorical, Normal } from '../../../src/agents/ppo/action-distributions.js';
import { estimateAdvantages, standardise } from '../../../src/agents/ppo/advantages.js';
import { clippedPolicyLoss } from '../../../src/agents/ppo/policy-loss.js';
import { criticLoss } from '../../../src/agents/training/value-loss.js';
import { RandomStream } from '../../../src/index.js';
import { expectTrueGradient, noiseFrom } from '../finite-differences.js';

const closeTo = (values) => values.map((value) => expect.closeTo(value, 6));

describe.each([
  ['a menu', new Categorical(4)],
  ['a continuous action', new Normal(0.7)],
  ['several quantities', new Normal(0.7, 2)],
])('with %s', (_, distribution) => {
  test.each([0, 0.3])('the gradient is that of the clipped loss, less %s of the entropy', (entropyWeight) => {
    const [noise, random] = [noiseFrom(1), new RandomStream(2)];
    const rows = Int32Array.from({ length: 40 }, (_, index) => 39 - index);
    const outputs = noise(40 * distribution.width);
    const choices = { actions: [], logProbabilities: [], advantages: noise(40) };
    for (const [index, row] of rows.entries()) {
      distribution.read(outputs, index * distribution.width);
      distribution.sample(random, choices.actions, row * distribution.actionSize);
      choices.logProbabilities[row] =
        distribution.logProbability(choices.actions, row * distribution.actionSize) + 0.3 * random.normal();
    }
    expectTrueGradient(outputs, (shifted, gradient) => {
      const means = clippedPolicyLoss(shifted, gradient, distribution, choices, rows, { clip: 0.2, entropyWeight });
      expect(Math.abs(means.clipFraction - 0.5)).toBeLessThan(0.3);
      return means.policyLoss - entropyWeight * means.entropy;
    });
  });

  test('actions are drawn with the stated probabilities, and the entropy is their mean surprise', () => {
    const random = new RandomStream(3);
    distribution.read([9, 0.5, -1, 1, 0], 1);
    const actions = Array.from({ length: 20_000 }, () => new Float32Array(distribution.actionSize));
    for (const action of actions) distribution.sample(random, action, 0);
    const surprise = actions.reduce((sum, action) => sum - distribution.logProbability(action, 0), 0) / actions.length;
    expect(Math.abs(surprise - distribution.entropy())).toBeLessThan(0.02);
    // Within 0.1 of 1 lies choice 1 of the menu, or 0.2 of each axis.
    const chance =
      Math.exp(distribution.logProbability([1, 1], 0)) *
      (distribution instanceof Normal ? 0.2 ** distribution.width : 1);
    const share =
      actions.filter((action) => action.every((value) => Math.abs(value - 1) < 0.1)).length / actions.length;
    expect(Math.abs(share - chance)).toBeLessThan(0.006);
  });
});

test.each([
  { ratio: 1.1, advantage: 2, loss: -2.2, pushed: true, clipFraction: 0 },
  { ratio: 1.5, advantage: 2, loss: -2.4, pushed: false, clipFraction: 1 },
  { ratio: 0.5, advantage: -2, loss: 1.6, pushed: false, clipFraction: 1 },
  { ratio: 0.5, advantage: 2, loss: -1, pushed: true, clipFraction: 1 },
  { ratio: 1.5, advantage: -2, loss: 3, pushed: true, clipFraction: 1 },
])(
  'a ratio of $ratio with an advantage of $advantage loses $loss',
  ({ ratio, advantage, loss, pushed, clipFraction }) => {
    const choices = { actions: [0], logProbabilities: [Math.log(0.5 / ratio)], advantages: [advantage] };
    const gradient = [0, 0];
    const means = clippedPolicyLoss([0, 0], gradient, new Categorical(2), choices, [0], {
      clip: 0.2,
      entropyWeight: 0,
    });
    const expected = [loss, Math.LN2, ratio - 1 - Math.log(ratio), clipFraction];
    expect([means.policyLoss, means.entropy, means.kl, means.clipFraction]).toEqual(closeTo(expected));
    expect(gradient[0] !== 0).toBe(pushed);
  },
);

test.each([1, 4])("the critic's gradient is that of its loss, in groups of %s", (groupSize) => {
  const noise = noiseFrom(4);
  const inputs = { valueUnits: noise(8, (z) => 3 * Math.exp(z)), effectUnits: noise(8, Math.exp) };
  const returns = noise(8);
  expectTrueGradient(noise(8), (outputs, gradient) => criticLoss(outputs, gradient, returns, inputs, groupSize));
  const exact = returns.map((value, row) => value / inputs.valueUnits[row]);
  expect(criticLoss(exact, [], returns, inputs, groupSize)).toBeCloseTo(0, 20);
});

test('an advantage is the discounted sum of TD errors, up to the end of its episode or roll-out', () => {
  // Two lanes take three steps. The first has TD errors of 1, 2 and 0. The second ends an episode in its second step.
  const outcomes = { rewards: [1, 2, 3, 4, 2, 6], ended: [0, 0, 0, 1, 0, 0], values: [2, 0, 4, 2, 6, 8, 8, 12] };
  const [returns, advantages] = [new Float64Array(6), new Float64Array(6)];
  estimateAdvantages(outcomes, { gamma: 0.5, lambda: 0.8 }, returns, advantages);
  expect([...advantages]).toEqual(closeTo([1 + 0.4 * 2, 3 + 0.4 * 2, 2, 2, 0, 4]));
  expect([...returns]).toEqual(closeTo([3.8, 3.8, 6, 4, 6, 12]));
});

test('what a whole group shares is no advantage, and each row counts in its own unit', () => {
  const advantages = Float64Array.of(101, 99, -60, -40);
  standardise(advantages, [1, 1, 10, 10], 2);
  expect([...advantages]).toEqual(closeTo([1, -1, -1, 1]));
  const alone = Float64Array.of(7, 3);
  standardise(alone, [1, 1], 1);
  expect([...alone]).toEqual(closeTo([1, -1]));
});
