// These pin the dynamics. If one changes on purpose, raise DYNAMICS_VERSION and record them again with `vitest -u`.
// They hold whole numbers only, so the last bit of a logarithm, which differs between releases of Node, is not pinned.
import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { InventoryEnv } from '../../src/env/inventory-env.js';
import { DYNAMICS_VERSION } from '../../src/env/simulator.js';
import { POPULATION, play, started, VARIANTS } from './episodes.js';

const CASES = [
  ...VARIANTS.map((variant) => [{ demand: { mean: 2, sd: 2 }, leadTime: 2, ...variant }]),
  [{}],
  [{}, { purpose: 'test' }],
  [{}, { purpose: 'validation' }],
  [{ demand: { mean: 5, sd: Math.sqrt(5), alpha: 0 }, leadTime: 0 }],
  [{ demand: { mean: 5, sd: Math.sqrt(30), alpha: 0 }, lostSales: true }],
  [{ demand: { mean: 100, sd: 10, alpha: 0 } }],
  [{ demand: { mean: 10, sd: 2 } }],
  [{ demand: { mean: 300, sd: 11, alpha: 0.02 } }],
  [{ demand: { mean: 300, sd: 90 } }],
  [{ demand: { mean: 300, sd: 900 } }],
  [{ demand: { mean: 0.2, sd: 0.4, beta: 0.5, liftVariance: true } }],
  [{}, { population: POPULATION }],
];

test('seeds and orders give the trajectories recorded for this version of the dynamics', async () => {
  const records = CASES.map(([config, options = {}]) => {
    const steps = play(started(new InventoryEnv(config, options), { seed: 0 }), 2000);
    const rows = steps.map(({ observation, info }) => [info.demand, info.cost, observation.inventoryPosition]);
    const firstOf = (column) => rows.slice(0, 24).map((row) => row[column]);
    return [
      `${JSON.stringify(config)} ${options.purpose ?? 'training'}${options.population ? ' population' : ''}`,
      `  demand ${firstOf(0).join(' ')}`,
      `  cost ${firstOf(1).join(' ')}`,
      `  all 2000 periods ${createHash('sha256').update(JSON.stringify(rows)).digest('hex').slice(0, 16)}\n`,
    ].join('\n');
  });
  await expect(records.join('')).toMatchFileSnapshot(`../fixtures/golden/dynamics-v${DYNAMICS_VERSION}.txt`);
});
