import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { CLI, runCli, scratchFolder } from './run-cli.js';

const SETTING = '--lead-time 1 --periods 10 --episodes 20 --no-optimal --baseline s1a';
const TRAIN = `train ppo ${SETTING} --steps 500 --envs 20 --hidden 4 --validations 0`;

function start(args, cwd) {
  const child = spawn(process.execPath, [...CLI, ...args.split(' ')], { cwd });
  onTestFinished(() => void child.kill('SIGKILL'));
  let stderr = '';
  child.stderr.on('data', (text) => {
    stderr += text;
  });
  return { child, stderr: () => stderr, status: once(child, 'close').then(([status]) => status) };
}

test('trainings that start together get a folder each, and tune their rules once', async () => {
  const cwd = scratchFolder();
  const runs = [0, 1].map((seed) => start(`${TRAIN} --alpha 0 --seed ${seed} --policies s1a,base-stock`, cwd));
  expect(await Promise.all(runs.map(({ status }) => status))).toEqual([0, 0]);
  expect(readdirSync(join(cwd, 'runs'))).toEqual(['ppo-1', 'ppo-2']);
  expect(runs[0].stderr().match(/tuned/g)).toHaveLength(1);
});

test.each([
  `${TRAIN} --out a --traces a/agent.json`,
  `${TRAIN} --traces runs/ppo-1/metrics.jsonl`,
  `benchmark ${SETTING} --config in.json --report ./in.json --force`,
])('%s is refused, and nothing is written', (args) => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'in.json'), '{}');
  expect(runCli(args, cwd)).toMatchObject({ status: 2, stderr: expect.stringContaining('both name') });
  expect([readdirSync(cwd), readFileSync(join(cwd, 'in.json'), 'utf8')]).toEqual([['in.json'], '{}']);
});

test('with standard output closed, a report is still written, and endless output ends', async () => {
  const cwd = scratchFolder();
  const runs = [`benchmark ${SETTING} --policies s1a --report a.html`, 'generate --paths 1e9'].map((args) =>
    start(args, cwd),
  );
  for (const { child } of runs) child.stdout.destroy();
  expect(await Promise.all(runs.map(({ status }) => status))).toEqual([0, 0]);
  expect(readdirSync(cwd)).toEqual(['a.html']);
});

test.skipIf(!existsSync('/dev/full')).each([
  ['"$@" > /dev/full', `benchmark ${SETTING} --policies s1a --traces a.csv`, 'a.csv'],
  ['ulimit -f 1; "$@" > cut.csv', 'generate', 'cut.csv'],
])('%s gets one line and exit code 2', (script, args, file) => {
  const cwd = scratchFolder();
  const words = ['-c', script, 'sh', process.execPath, ...CLI, ...args.split(' ')];
  const { status, stderr } = spawnSync('sh', words, {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, TSX_DISABLE_CACHE: '1' },
  });
  expect([status, readdirSync(cwd)]).toEqual([2, [file]]);
  expect(stderr).toMatch(/^error: Cannot write standard output: /m);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('a second signal ends an iteration of many minutes', { timeout: 40_000 }, async () => {
  const cwd = scratchFolder();
  const { child, stderr, status } = start(
    `${TRAIN} --periods 9e4 --steps 1 --validations 1 --validation-episodes 1e5 --out a`,
    cwd,
  );
  await vi.waitUntil(() => stderr().includes('Training ppo'), { timeout: 30_000 });
  child.kill('SIGTERM');
  await vi.waitUntil(() => stderr().includes('Ctrl-C again'), { timeout: 5000 });
  child.kill('SIGTERM');
  expect(await status).toBe(143);
  expect(readdirSync(join(cwd, 'a'))).toContain('checkpoint.bin');
});

test.each([
  [{ format: 'inventory-gym fit', version: 3 }, 'Upgrade inventory-gym'],
  [{ format: 'inventory-gym agent', version: 1 }, 'is not an inventory-gym fit'],
])('a population with %j is refused', async (head, message) => {
  const { populationIn } = await import('../../src/cli/setting-flags.js');
  const path = join(scratchFolder(), 'fit.json');
  writeFileSync(path, JSON.stringify({ ...head, items: [{ mean: 1, sd: 1, alpha: 0 }] }));
  expect(() => populationIn(path)).toThrow(message);
});
