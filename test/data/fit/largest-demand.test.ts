import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { evaluate, fitHistories, readHistories, s1b } from '../../../src/index.js';
import { scratchFolder } from '../../cli/run-cli.js';

test('the largest quantities that are read can be fitted and played, and cost what smaller units do', async () => {
  async function costIn(unit) {
    const path = join(scratchFolder(), 'demand.csv');
    writeFileSync(path, ['demand', ...[5, 3, 8, 10, 2, 6].map((count) => count * unit)].join('\n'));
    const population = fitHistories((await readHistories(path)).items, { alpha: 0.1 });
    return (await evaluate({ periods: 5 }, [s1b], { population, episodes: 50 })).policies[0].cost;
  }
  const [large, small] = [await costIn(1e11), await costIn(1e6)];
  expect(Math.abs(large.mean / 1e5 - small.mean)).toBeLessThan(4 * small.se);
});
