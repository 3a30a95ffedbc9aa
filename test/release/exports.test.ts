import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { changes, expectAsReleased, gym, loadTrain } from './released.js';

const fromHere = (path) => fileURLToPath(new URL(path, import.meta.url));
const kinds = (module) => Object.fromEntries(Object.entries(module).map(([name, value]) => [name, typeof value]));

test('the comparison with the release lets a new field pass, and nothing else', () => {
  const then = { cost: 1, rows: [{ name: 'a' }], none: null };
  expect(changes({ ...then, rows: [{ name: 'a', more: 1 }], more: 1 }, then)).toEqual([]);
  for (const change of [{ cost: 1.000001 }, { cost: undefined }, { rows: [] }, { rows: [{}] }, { none: 0 }]) {
    expect(changes({ ...then, ...change }, then)).toHaveLength(1);
  }
});

test('every released export is still there', async () => {
  expectAsReleased('exports', 'inventory-gym', kinds(gym));
  expectAsReleased('exports', 'inventory-gym/train', kinds(await loadTrain()));
});

test('the package has its released entry points', () => {
  const { name, bin, exports } = JSON.parse(readFileSync(fromHere('../../package.json'), 'utf8'));
  expectAsReleased('exports', 'package.json', { name, bin, exports });
});

test('a program written against the released types still compiles', () => {
  const tsc = [fromHere('../../node_modules/typescript/bin/tsc'), '-p', fromHere('consumer')];
  const { status, stdout, stderr } = spawnSync(process.execPath, tsc, { encoding: 'utf8' });
  expect(stdout + stderr).toBe('');
  expect(status).toBe(0);
});
