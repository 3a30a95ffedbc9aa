import { expect, test } from 'vitest';
import { jobsOf } from '../../../src/benchmark/sweep/jobs.js';
import { resolveSweep } from '../../../src/benchmark/sweep/spec.js';
import { summariseSweep } from '../../../src/benchmark/sweep/summary.js';

const COSTS = {
  small: { s2: 2, optimal: 1, 'lower-bound': 0.5 },
  large: { s2: 120, optimal: 100, 'lower-bound': 90 },
};

function summary() {
  const sweep = resolveSweep({
    settings: [{ name: 'small' }, { name: 'large', leadTime: 1 }],
    policies: Object.keys(COSTS.small),
    baseline: 'cheapest',
    episodes: 2,
  });
  const jobs = jobsOf(sweep, (name) => ({ spec: name, identity: name }));
  return summariseSweep(sweep, jobs, ({ setting, name }) => {
    return { costs: new Float64Array(2).fill(COSTS[setting][name]), fillRate: 1, inStockRate: 1, onHand: 0 };
  });
}

test('a mean gap weighs all settings alike, however large their costs', () => {
  expect(summary().meanGaps.find(({ name }) => name === 's2').gap.mean).toBeCloseTo((100 + 20) / 2);
});

test('the cheapest policy is neither the optimum nor the bound', () => {
  expect(summary().settings.map(({ baseline }) => baseline)).toEqual(['s2', 's2']);
});
