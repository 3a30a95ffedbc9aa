import { expect } from 'vitest';
import { RandomStream } from '../../src/index.js';

/** Normal numbers in doubles, so that a small shift of one is exact enough for a finite difference. */
export function noiseFrom(seed) {
  const random = new RandomStream(seed);
  return (length, map = (value) => value) => Float64Array.from({ length }, () => map(random.normal()));
}

/** `loss(outputs, gradient)` returns a loss and writes its derivative, which must match central differences. */
export function expectTrueGradient(outputs, loss) {
  const gradient = new Float64Array(outputs.length);
  loss(outputs, gradient);
  const shifted = (at, shift) => loss(outputs.with(at, outputs[at] + shift), new Float64Array(outputs.length));
  for (const [at, written] of gradient.entries()) {
    const measured = (shifted(at, 1e-6) - shifted(at, -1e-6)) / 2e-6;
    expect(Math.abs(written - measured), `output ${at}`).toBeLessThan(1e-5 * (0.1 + Math.abs(measured)));
  }
  expect(gradient.some((value) => value !== 0)).toBe(true);
}
