import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, userFolder } from './user-folder.js';

/** Runs a copy of the script, as a researcher would. */
function output(name, ...words) {
  const { status, stdout, stderr } = userFolder().run('ts', readFileSync(join(ROOT, 'scripts', name)), words);
  expect(status, stderr).toBe(0);
  return stdout;
}

test('own-policy.ts prints its policy beside S2', () => {
  expect(output('own-policy.ts', '200')).toMatch(/^s2 +\d.*\n^cautious +\d/m);
});

test('sweep-alpha.ts prints a row for each alpha and rule, and without drift S1a is S1b', () => {
  const [, ...lines] = output('sweep-alpha.ts', '200', '0', '0.1').trim().split('\n');
  const rows = lines.map((line) => line.split(','));
  expect(rows.map(([alpha, name]) => `${alpha} ${name}`).join()).toBe('0 s1a,0 s1b,0 s2,0.1 s1a,0.1 s1b,0.1 s2');
  expect(rows[0].slice(2)).toEqual(rows[1].slice(2));
  expect(rows[3].slice(2)).not.toEqual(rows[4].slice(2));
});

test('train-and-compare.ts prints its agent between S2 and the optimum', () => {
  expect(output('train-and-compare.ts', '16000')).toMatch(/^s2 +\d.*\n^ppo +\d.*\n^optimal +\d/m);
});
