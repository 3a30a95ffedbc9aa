import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { readCheckpoint, writeCheckpoint } from '../../src/files/checkpoint-file.js';
import { writeAtomically } from '../../src/files/write-file.js';
import { scratchFolder } from '../cli/run-cli.js';

const calls = vi.hoisted(() => []);
vi.mock('node:fs', async (original) => {
  const real = await original();
  return {
    ...real,
    fsyncSync: (file) => calls.push(real.fstatSync(file).isDirectory() ? 'sync folder' : 'sync file'),
    renameSync: (from, to) => calls.push('rename') && real.renameSync(from, to),
  };
});

test('a file is synced before its rename, and its folder after', () => {
  calls.length = 0;
  writeAtomically(join(scratchFolder(), 'file'), 'new');
  expect(calls).toEqual(['sync file', 'rename', 'sync folder']);
});

test.each([0o600, 0o666, 0o444])('a replaced file keeps the mode %d', (mode) => {
  const path = join(scratchFolder(), 'file');
  fs.writeFileSync(path, 'old');
  fs.chmodSync(path, mode);
  writeAtomically(path, 'new');
  expect([fs.readFileSync(path, 'utf8'), fs.statSync(path).mode & 0o777]).toEqual(['new', mode]);
});

test('a link to a file that is still to come stays a link, and the longest name can be written', () => {
  const folder = scratchFolder();
  const name = 'x'.repeat(255);
  fs.symlinkSync(name, join(folder, 'link'));
  writeAtomically(join(folder, 'link'), 'new');
  expect(fs.readFileSync(join(folder, name), 'utf8')).toBe('new');
});

test('a checkpoint too large to read back does not replace the last one', () => {
  const path = join(scratchFolder(), 'checkpoint.bin');
  writeCheckpoint(path, { steps: 1 }, 1);
  const arrays = Array(2048).fill(new Uint8Array(2 ** 20));
  expect(() => writeCheckpoint(path, { arrays }, 1)).toThrow('too large to read back');
  expect(readCheckpoint(path, 1)).toEqual({ steps: 1 });
});
