import { expect, test } from 'vitest';
import { groups } from '../../src/benchmark/paper/design.js';
import { runExperiment } from '../../src/benchmark/paper/experiment.js';
import { evaluate, s1a, s1b, s2 } from '../../src/index.js';
import { resultsCsv } from '../../src/report/paper/results.js';

test('the design has 24 groups, and the other reading gives sd 4', () => {
  expect(groups('cv')).toHaveLength(24);
  expect(new Set(groups('sd').map(({ sd }) => sd))).toEqual(new Set([4]));
});

test("results do not depend on the number of workers, and are evaluate's", async () => {
  const chosen = groups('cv').filter(({ leadTime, alpha }) => leadTime === 1 && alpha === 0.1);
  const options = { episodes: 100, seed: 2, reading: 'cv', optimal: false };
  const one = await runExperiment({ ...options, workers: 1 }, undefined, chosen);
  expect(await runExperiment({ ...options, workers: 2 }, undefined, chosen)).toEqual(one);
  expect([...resultsCsv(one)].join('').trim().split('\n')).toHaveLength(1 + 2 * 9 * 3);
  const { mean, sd, alpha, leadTime, penaltyCost, policies } = one.settings[12];
  const direct = await evaluate({ demand: { mean, sd, alpha }, leadTime, penaltyCost }, [s1a, s1b, s2], {
    episodes: 100,
    seed: 2,
  });
  for (const [index, { cost }] of direct.policies.entries())
    expect(policies[index].cost.mean).toBeCloseTo(cost.mean, 9);
});
