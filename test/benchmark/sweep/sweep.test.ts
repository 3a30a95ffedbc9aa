import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { readResult } from '../../../src/benchmark/sweep/job-result.js';
import { jobsOf, shardOf } from '../../../src/benchmark/sweep/jobs.js';
import { seedInterval } from '../../../src/benchmark/sweep/seed-interval.js';
import { resolveSweep } from '../../../src/benchmark/sweep/spec.js';
import { summariseSweep } from '../../../src/benchmark/sweep/summary.js';

function jobsIn(spec) {
  const code = { roots: [], digest: '' };
  return jobsOf(resolveSweep(spec), { learnerCode: code, policy: (spec) => ({ spec, code }), problemFile() {} });
}

const firstId = (changes) => jobsIn({ learners: ['ppo'], ...changes })[0].id;

test.each([
  { settings: [{ leadTime: 4 }] },
  { learners: [{ learner: 'ppo', clip: 0.1 }] },
  { learners: [{ learner: 'ppo', ranges: { mean: [1, 2] } }] },
  { seeds: [1] },
  { episodes: 50 },
  { testSeed: 1 },
])('%j makes another job', (changes) => expect(firstId(changes)).not.toBe(firstId({})));

test('names, spelt-out defaults and more seeds keep a job', () => {
  const changes = {
    settings: [{ name: 'x', leadTime: 5 }],
    learners: [{ clip: 0.2, learner: 'ppo', name: 'y' }],
    seeds: [0, 1],
  };
  expect(firstId(changes)).toBe(firstId({}));
});

test('shards hold every job once', () => {
  const jobs = jobsIn({ settings: ['default', { lostSales: true }], learners: ['ppo', 'dqn'], seeds: [0, 1, 2] });
  expect(jobs).toHaveLength(12 + 4);
  const ids = [1, 2, 3, 4].flatMap((index) => shardOf(jobs, index, 4)).map(({ id }) => id);
  expect(ids.sort()).toEqual(jobs.map(({ id }) => id).sort());
});

test.each([
  [2, 12.706],
  [5, 2.776],
  [7, 2.447],
  [31, 2.042],
])("the interval over %s seeds takes Student's %s", (count, t) => {
  // One value of `count` among zeros has mean 1 and standard error 1.
  expect(seedInterval(Array.from({ length: count }, (_, at) => (at ? 0 : count)))[1] - 1).toBeCloseTo(t, 2);
});

test('a summary pairs episodes, averages seeds and lists what is missing', () => {
  const spec = {
    settings: ['default', { leadTime: 1 }],
    learners: ['ppo'],
    seeds: [0, 1, 2],
    policies: ['s1a', 's2', 'optimal'],
    baseline: 'cheapest',
    episodes: 2,
  };
  const costs = { ppo0: [11, 31], ppo1: [13, 33], s1a: [20, 40], s2: [30, 50], optimal: [10, 30] };
  const summary = summariseSweep(resolveSweep(spec), jobsIn(spec), ({ name, work }) => {
    const own = costs[name + (work.seed ?? '')];
    return own && { costs: Float64Array.from(own), role: name === 'optimal' ? 'optimum' : undefined };
  });
  const [{ baseline, policies }] = summary.settings;
  expect(baseline).toBe('s1a');
  expect(policies[0]).toMatchObject({
    cost: { mean: 22, se: 10 },
    vsBaseline: { mean: -8, se: 0 },
    vsOptimal: { percent: 10 },
  });
  expect(policies[0].seedInterval[1]).toBeCloseTo(22 + 12.706, 2);
  expect(summary.meanVsOptimal[0].gap.mean).toBeCloseTo(10);
  expect(summary.missing).toEqual(['ppo, seed 2, on default', 'ppo, seed 2, on leadTime=1']);
});

test.each([
  [{ seed: [1] }, 'Did you mean seeds?'],
  [{ settings: [{ leadtime: 1 }] }, 'setting 1: Unknown field "leadtime"'],
  [{ settings: [{ demand: 5 }] }, 'demand'],
  [{ learners: ['pp0'] }, 'Did you mean ppo?'],
  [{ learners: [{ learner: 'ppo', seed: 1 }] }, 'does not take seed'],
  [{ learners: [{ learner: 'ppo', envs: 7 }] }, 'no multiple'],
  [{ learners: ['ppo', 'ppo'] }, 'twice'],
  [{ policies: [] }, 'nothing to run'],
  [{ learners: ['ppo'], seeds: [...Array(30_000).keys()] }, 'limit is 20,000'],
])('bad spec %# is refused', (spec, message) => expect(() => resolveSweep(spec)).toThrow(message));

test('a result of format version 1 still opens', () => {
  const { costs, fillRate } = readResult(
    fileURLToPath(new URL('../../fixtures/formats/sweep-job-v1', import.meta.url)),
  );
  expect([[...costs], fillRate]).toEqual([[1.5, 2, 0.25], 0.75]);
});

test('a result of format version 2 opens with its totals, role and parts', () => {
  const result = readResult(fileURLToPath(new URL('../../fixtures/formats/sweep-job-v2', import.meta.url)));
  expect(result).toMatchObject({ role: 'baseline', costParts: { holding: { mean: expect.any(Number) } } });
  // Five scored periods, after a warm-up that starts with nothing in stock.
  for (const [episode, total] of result.totals.entries()) expect(total).toBeGreaterThan(5 * result.costs[episode]);
  expect(result.totals).toHaveLength(3);
});
