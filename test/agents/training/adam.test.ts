import { expect, test } from 'vitest';
import { adamStep } from '../../../src/agents/training/adam.js';

function stepsOf(gradients, maxNorm) {
  const values = new Float64Array(2);
  const state = { mean: new Float64Array(2), square: new Float64Array(2), updates: 0 };
  const norms = gradients.map((gradient) => adamStep(values, gradient, state, 0.1, maxNorm));
  return { values: [...values], norms };
}

test('two steps are those of Algorithm 1 of Kingma and Ba', () => {
  const second = (first, next) =>
    (0.09 * first + 0.1 * next) / 0.19 / Math.sqrt((0.000999 * first ** 2 + 0.001 * next ** 2) / 0.001999);
  const { values } = stepsOf(
    [
      [3, -4],
      [1, 2],
    ],
    99,
  );
  expect(values[0]).toBeCloseTo(-0.1 * (1 + second(3, 1)), 6);
  expect(values[1]).toBeCloseTo(-0.1 * (-1 + second(-4, 2)), 6);
});

test('a long gradient counts as one of the largest norm, and its own norm is reported', () => {
  const clipped = stepsOf(
    [
      [30, -40],
      [1, 2],
    ],
    5,
  );
  expect(clipped.values).toEqual(
    stepsOf(
      [
        [3, -4],
        [1, 2],
      ],
      99,
    ).values.map((value) => expect.closeTo(value, 12)),
  );
  expect(clipped.norms[0]).toBe(50);
});
