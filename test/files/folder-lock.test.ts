import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { lockFolder } from '../../src/files/folder-lock.js';
import { ownName } from '../../src/files/owner.js';
import { removeAbandoned } from '../../src/files/write-file.js';
import { scratchFolder } from '../cli/run-cli.js';

const ofEndedProcess = (ending) =>
  ownName(ending).replace(`-${process.pid}-`, `-${spawnSync(process.execPath, ['-v']).pid}-`);
const ofOtherMachine = (ending) => `.inventory-gym.abc-1-1-0.${ending}`;

test('of several that ask at once, one gets the folder, and its release leaves nothing', async () => {
  const folder = join(scratchFolder(), 'new/run');
  const asked = await Promise.allSettled([1, 2, 3].map(() => lockFolder(folder, 'training')));
  expect(asked.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'rejected']);
  expect(asked[1].reason.message).toContain(`in use by another training, process ${process.pid}`);
  asked[0].value.release();
  expect(readdirSync(join(folder, '../..'))).toEqual([]);
});

test('the claim of a process that has ended is void at once, even if its id is in use again', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, ofEndedProcess('training.lock')), '');
  if (existsSync('/proc/self/stat'))
    writeFileSync(join(folder, ownName('training.lock').replace(/-\d+(-\w+\.t)/, '-1$1')), '');
  (await lockFolder(folder, 'training')).release();
  expect(readdirSync(folder)).toEqual([]);
});

test("another machine's claim holds until it has not been renewed for a minute", async () => {
  const folder = scratchFolder();
  const claim = join(folder, ofOtherMachine('training.lock'));
  writeFileSync(claim, '');
  await expect(lockFolder(folder, 'training')).rejects.toThrow('lapses in a minute');
  utimesSync(claim, new Date(), new Date(Date.now() - 70_000));
  const lock = await lockFolder(folder, 'training');
  lock.assertHeld();
  rmSync(join(folder, readdirSync(folder)[0]));
  expect(lock.assertHeld).toThrow('taken by another run');
  lock.release();
});

test('only the temporary files of processes that have ended are removed', () => {
  const folder = scratchFolder();
  const kept = [ownName('tmp'), ofOtherMachine('tmp'), 'notes.tmp'];
  for (const name of [...kept, ofEndedProcess('tmp')]) writeFileSync(join(folder, name), '');
  removeAbandoned(folder);
  expect(readdirSync(folder).sort()).toEqual(kept.sort());
});
