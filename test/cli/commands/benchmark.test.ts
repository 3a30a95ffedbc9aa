import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCli, scratchFolder } from '../run-cli.js';

const QUICK = 'benchmark --lead-time 1 --periods 8 --episodes 50';

test('it gives policies in the order asked for, with gaps to the optimum, and writes CSV in which names stay text', () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'mine.ts'), "export default { name: '=1+1', act: (): number => 1 };");
  const flags = '--policies ./mine.ts,base-stock:3,s1b --json --episode-costs costs.csv --traces traces.csv';
  const { status, stdout, stderr } = runCli(`${QUICK} ${flags}`, folder);
  expect(status, stderr).toBe(0);
  const { policies, baseline, references } = JSON.parse(stdout);
  expect([...policies, ...references].map(({ name }) => name)).toEqual([
    '=1+1',
    'base-stock:3',
    's1b',
    's2',
    'optimal',
  ]);
  expect(baseline).toBe('s2');
  expect(policies[0].vsOptimal.percent).toBeCloseTo(100 * (policies[0].cost.mean / references[1].cost.mean - 1));
  const lines = (file) => readFileSync(join(folder, file), 'utf8').trim().split('\n');
  expect(lines('costs.csv')).toHaveLength(1 + 5 * 50);
  expect(lines('costs.csv')[1]).toMatch(/^"'=1\+1",0,/);
  expect(lines('traces.csv')).toHaveLength(1 + 5 * 10 * 12);
});

test.each([
  ['--policies optimal --lost-sales', 'Set --alpha to 0'],
  ['--policies optimall', 'Did you mean optimal?'],
  ['--policies optimal:refine=9', 'refine'],
  ['--policies optimal:refine=0.5 --fixed-cost 10', 'a coarser grid is unstable'],
  ['--policies ./none.ts', 'no such file'],
  ['--sd 0.3', '--sd'],
  ['--report kept.html', 'already exists'],
])('%s gets one line and exit code 2', (flags, words) => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'kept.html'), 'kept');
  const { status, stdout, stderr } = runCli(`${QUICK} ${flags}`, folder);
  expect([status, stdout, stderr.trim().split('\n').length]).toEqual([2, '', 1]);
  expect(stderr).toContain(words);
});
