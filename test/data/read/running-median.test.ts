import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runningMedian } from '../../../src/data/read/series/running-median.js';

test('the revision in force is the lower median of the values so far', () => {
  const property = fc.property(fc.array(fc.tuple(fc.nat(8), fc.nat(12)), { maxLength: 30 }), (rows) => {
    const revisions = runningMedian(
      Int32Array.from(rows, ([period]) => period),
      Float64Array.from(rows, ([, value]) => value),
    );
    for (let now = 0; now <= 8; now++) {
      const soFar = rows.flatMap(([period, value]) => (period <= now ? [value] : [])).sort((a, b) => a - b);
      expect(revisions.findLast(({ period }) => period <= now)?.value).toBe(soFar[(soFar.length - 1) >> 1]);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
