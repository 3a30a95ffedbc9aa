import { expect, test } from 'vitest';
import { jobsOf } from '../../../src/benchmark/sweep/jobs.js';
import { resolveSweep } from '../../../src/benchmark/sweep/spec.js';
import { summariseSweep } from '../../../src/benchmark/sweep/summary.js';
import { formatSweep } from '../../../src/report/sweep-table.js';

// The names mislead on purpose: only the roles count.
const ROLES = { best: 'optimum', floor: 'bound', usual: 'baseline' };
const TOTALS = {
  small: { optimal: [30, 30], usual: [16, 24], best: [10, 10], floor: [5, 5] },
  large: { optimal: [300, 300], usual: [120, 120], best: [100, 100], floor: [90, 90] },
};

function summary({ withTotals = true, ...spec } = {}) {
  const settings = [{ name: 'small' }, { name: 'large', leadTime: 1 }];
  const sweep = resolveSweep({ settings, policies: Object.keys(TOTALS.small), episodes: 2, ...spec });
  const code = { roots: [], digest: '' };
  const jobs = jobsOf(sweep, { learnerCode: code, policy: (spec) => ({ spec, code }), problemFile() {} });
  return summariseSweep(sweep, jobs, ({ setting, name }) => {
    const totals = Float64Array.from(TOTALS[setting][name]);
    return { role: ROLES[name], costs: totals.map((total) => total + 10), ...(withTotals && { totals }) };
  });
}

const usual = (rows) => rows.find(({ name }) => name === 'usual');

test('the gap is in totals, and vsOptimal in the scored cost', () => {
  expect(usual(summary().settings[0].policies)).toMatchObject({ gap: { percent: 100 }, vsOptimal: { percent: 50 } });
});

test('a mean gap weighs all settings alike, however large their costs', () => {
  const { gap } = usual(summary().meanGaps);
  // The two episodes give (60 + 20) / 2 and (140 + 20) / 2.
  expect([gap.mean, gap.se]).toEqual([expect.closeTo(60), expect.closeTo(20)]);
});

test.each([undefined, 'cheapest'])('the baseline %s is neither the optimum nor the bound', (baseline) => {
  expect(summary({ baseline }).settings[0]).toMatchObject({ baseline: 'usual', optimum: 'best' });
});

test('results without totals have no gap, and the table says why', () => {
  const old = summary({ withTotals: false });
  expect([usual(old.settings[0].policies).gap, old.meanGaps]).toEqual([undefined, []]);
  expect(formatSweep(old)).toMatch(/vs optimal.*hold no totals/s);
});
