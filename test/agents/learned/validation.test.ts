import { expect, test } from 'vitest';
import { recordValidation } from '../../../src/agents/training/validation.js';

test.each([
  ['a narrow loss', [13, 8, 12], false, 2],
  ['a clear loss', [13, 13.1, 13], false, 1],
  ['a narrow loss, with keepBest', [13, 8, 12], true, 1],
  ['a narrow win, with keepBest', [12, 7, 10], true, 2],
])('after %s the right weights are kept', (_, later, keepBest, kept) => {
  const log = { points: [], kept: null };
  for (const [index, costs] of [[10, 10, 10], later].entries()) {
    const totals = Float64Array.from(costs);
    recordValidation(log, index + 1, new Float32Array(1), { totals, costs: totals }, keepBest);
  }
  expect(log.kept.steps).toBe(kept);
});
