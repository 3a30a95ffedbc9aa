import { expect, test } from 'vitest';
import { FAR, labelLoss } from '../../../src/agents/dcl/classifier.js';
import { expectTrueGradient, noiseFrom } from '../finite-differences.js';

test.each([
  ['a middle class', [-0.1, 0.2, -1]],
  ['a narrow class', [0.1, 0.101, -1]],
  ['the first class', [-FAR, 0.1, -1]],
  ['the last class', [0.1, FAR, -1]],
  ['an order through the gate', [-0.1, 0.2, 1]],
  ['no order', [-FAR, 0.2, 0]],
])('the gradient is that of the negative log-likelihood of %s', (_, label) => {
  const noise = noiseFrom(1);
  for (let trial = 0; trial < 10; trial++) {
    const outputs = noise(6, (z) => 0.3 * z);
    expectTrueGradient(outputs, (shifted, gradient) => labelLoss(shifted, gradient, label, 3));
  }
});

test('the chances of all labels add up to 1', () => {
  const labels = [
    [-FAR, 0, 0],
    [-FAR, -0.1, 1],
    [-0.1, 0.3, 1],
    [0.3, FAR, 1],
  ];
  const chances = labels.map((label) => Math.exp(-labelLoss([0.1, 0.4, 0.5], [], label, 0)));
  expect(chances.reduce((sum, chance) => sum + chance)).toBeCloseTo(1, 9);
  expect(chances[0]).toBeCloseTo(1 / (1 + Math.exp(0.4)), 9);
});
