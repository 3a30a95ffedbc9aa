import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { generateDemand } from '../../../src/dgp/generate.js';
import { runCli, scratchFolder } from '../run-cli.js';

function folderWithPopulation() {
  const folder = scratchFolder();
  const items = [
    { id: 'steady', mean: 3, sd: 0, alpha: 0.2 },
    { id: '=a,b', mean: 40, sd: 6, alpha: 0.1 },
  ];
  writeFileSync(join(folder, 'fit.json'), JSON.stringify({ items }));
  return folder;
}

describe('generate', { timeout: 60_000 }, () => {
  test("writes the demand of the seed's test episodes, with the state before each period", () => {
    const rows = [0, 1].flatMap((episode) =>
      Array.from(generateDemand({ mean: 5, sd: 3 }, { periods: 2000, seed: 7, episode }), (period, at) =>
        [episode + 1, at + 1, period.demand, period.forecast, period.mse].join(','),
      ),
    );
    const { stdout } = runCli('generate --mean 5 --sd 3 --paths 2 --periods 2000 --seed 7');
    expect(stdout).toBe(`path,period,demand,forecast,mse\n${rows.join('\n')}\n`);
  });

  test('continues each item from its fitted state, with the same paths when it is asked for alone', () => {
    const folder = folderWithPopulation();
    const rows = (flags) => runCli(`generate --population fit.json --periods 3 ${flags}`, folder).stdout.split('\n');
    const all = rows('--paths 2');
    expect(all).toHaveLength(14);
    expect(all.slice(0, 2)).toEqual(['path,period,demand,forecast,mse,item', '1,1,3,3,0,steady']);
    expect(all[7]).toMatch(/^1,1,\d+,40,36,"'=a,b"$/);
    expect(rows('--item =a,b').slice(1, 4)).toEqual(all.slice(7, 10));
  });

  test.each([
    ['--item steady', /--item needs --population/],
    ['--population fit.json --item other', /no item "other".*"steady"/],
    ['--paths 0', /--paths must be a whole number from 1/],
  ])('refuses %s', (flags, message) => {
    const result = runCli(`generate ${flags}`, folderWithPopulation());
    expect(result).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
  });
});

test('flags that cannot change demand are pointed out', () => {
  const { status, stderr } = runCli('generate --periods 2 --lead-time 3 --lost-sales');
  expect([status, stderr]).toEqual([0, 'warning: --lead-time, --lost-sales have no effect on demand.\n']);
});
