import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { JobRanges } from '../../src/benchmark/job-ranges.js';
import { runCli, scratchFolder } from './run-cli.js';

test('the main thread ends every job, whichever ranges workers take and abandon', () => {
  const property = fc.property(fc.nat(60), fc.array(fc.nat(3)), (jobs, turns) => {
    const ranges = new JobRanges(jobs, 4);
    const taken = [];
    while (ranges.left > 0) {
      const seat = turns.pop();
      if (seat) ranges.steal(seat);
      else ranges.finish(taken[taken.push(ranges.take()) - 1]);
    }
    expect(taken.sort((a, b) => a - b)).toEqual([...Array(jobs).keys()]);
  });
  fc.assert(property, { seed: 1 });
});

/**
 * On the main thread this policy dawdles, so that a small run looks long, until a worker has played past its first job
 * or has ended.
 */
function folderWith(action) {
  const cwd = scratchFolder();
  const policy = `const fs = require('node:fs');
    const { isMainThread } = require('node:worker_threads');
    if (!isMainThread) process.on('exit', () => fs.writeFileSync('joined', 'gone'));
    let [calls, isFree] = [0, process.argv.at(-1) === '1'];
    module.exports = { name: 'slow', act() {}, actBatch(batch, actions) {
      calls++;
      if (!isMainThread && calls === 100) fs.writeFileSync('joined', 'played');
      isFree ||= !isMainThread || fs.existsSync('joined');
      if (!isFree) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
      actions.fill(${action});
    } };`;
  writeFileSync(join(cwd, 'slow.cjs'), policy);
  return cwd;
}

function expectSame(line, cwd, files = []) {
  const [one, two] = [1, 2].map((workers) => {
    const { status, stdout, stderr } = runCli(`${line} --json --force --workers ${workers}`, cwd);
    expect([status, stderr]).toEqual([0, expect.not.stringContaining('warning')]);
    return [stdout, ...files.map((file) => readFileSync(join(cwd, file), 'utf8'))];
  });
  expect(existsSync(join(cwd, 'joined'))).toBe(true);
  expect(two).toEqual(one);
}

test("a worker plays a user's problem, policy file and tuned rule, to the same bytes", () => {
  const cwd = folderWith('3');
  cpSync(new URL('../fixtures/problems/newsvendor.ts', import.meta.url), join(cwd, 'mine.ts'));
  const line = 'benchmark --problem mine.ts --policies ./slow.cjs --episodes 1e5 --traces traces.csv';
  expectSame(line, cwd, ['traces.csv']);
});

function withHistories(cwd) {
  const rows = Array.from({ length: 600 }, (_, item) => [
    `item ${item}`,
    ...Array.from({ length: 16 }, (_, at) => (item * at) % 7),
  ]);
  const months = Array.from(
    { length: 16 },
    (_, at) => `${2020 + Math.floor(at / 12)}-${String((at % 12) + 1).padStart(2, '0')}`,
  );
  writeFileSync(join(cwd, 'demand.csv'), [['item', ...months], ...rows].join('\n'));
  return cwd;
}

const BACKTEST = 'backtest demand.csv --lead-time 1 --policies ./slow.cjs';

test('a backtest gives the same bytes', () => expectSame(BACKTEST, withHistories(folderWith('3'))));

test('a worker that gets other results is sent away, with a warning', () => {
  const cwd = withHistories(folderWith('isMainThread ? 3 : 4'));
  const [one, two] = [1, 2].map((workers) => runCli(`${BACKTEST} --json --workers ${workers}`, cwd));
  expect(two).toMatchObject({ status: 0, stdout: one.stdout, stderr: expect.stringContaining('other results') });
});

test('a bad order that a worker meets is reported as on one thread', () => {
  const cwd = withHistories(folderWith('batch.forecast[0] > 500 ? -1 : 3'));
  const csv = join(cwd, 'demand.csv');
  writeFileSync(csv, readFileSync(csv, 'utf8').replace(/^(item (?:340|590)),.*$/gm, `$1${',900'.repeat(16)}`));
  const [one, two] = [1, 2].map((workers) => runCli(`${BACKTEST} --workers ${workers}`, cwd));
  const lastLine = ({ stderr }) => stderr.trim().split('\n').at(-1);
  expect([two.status, lastLine(two)]).toEqual([2, lastLine(one)]);
  expect(lastLine(two)).toContain('item 340');
  expect(existsSync(join(cwd, 'joined'))).toBe(true);
});
