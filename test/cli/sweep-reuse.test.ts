import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { CLI, runCli, scratchFolder } from './run-cli.js';

const fromRoot = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const SMALL = { settings: [{ leadTime: 1, periods: 5 }], episodes: 4 };

function folderWith(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(join(folder, name, '..'), { recursive: true });
    writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
  return folder;
}

function start(args, cwd) {
  const child = spawn(process.execPath, [...CLI, ...args.split(' ')], { cwd });
  onTestFinished(() => void child.kill('SIGKILL'));
  const run = { child, stderr: '', status: once(child, 'close').then(([status]) => status) };
  child.stderr.on('data', (text) => {
    run.stderr += text;
  });
  return run;
}

test('an edit to a policy in the current folder, or to what it imports, is not answered with the old result', () => {
  const cwd = folderWith({
    'specs/spec.json': { ...SMALL, policies: ['mine.ts'] },
    'mine.ts': "import { order } from './lib/order.js'; export default { name: 'mine', act: () => order };",
    'lib/order.ts': 'export const order = 1;',
  });
  const missing = (flags) => JSON.parse(runCli(`sweep specs/spec.json --out out --json${flags}`, cwd).stdout).missing;
  expect(missing('')).toEqual([]);
  for (const file of ['mine.ts', 'lib/order.ts']) {
    const before = readFileSync(join(cwd, file));
    appendFileSync(join(cwd, file), '\n');
    expect(missing(' --collect')).toHaveLength(1);
    writeFileSync(join(cwd, file), before);
  }
  expect(missing(' --collect')).toEqual([]);
});

test("an edit to a learner's code renames its jobs, and no policy's", async () => {
  const root = folderWith({ 'spec.json': { ...SMALL, learners: ['ppo'], policies: ['s1a'] } });
  for (const name of ['src', 'agents', 'package.json']) cpSync(fromRoot(name), join(root, name), { recursive: true });
  symlinkSync(fromRoot('node_modules'), join(root, 'node_modules'));
  const { readSweep } = await import(join(root, 'src/cli/sweep/read-sweep.ts'));
  const ids = async () => (await readSweep(join(root, 'spec.json'))).jobs.map(({ id }) => id);
  const before = await ids();
  const learner = readdirSync(join(root, 'src/agents'), { recursive: true }).find((name) => /\bppo\.ts$/.test(name));
  appendFileSync(join(root, 'src/agents', learner), '\n');
  expect((await ids()).map((id, index) => id === before[index])).toEqual([false, true]);
});

test('a sweep of 0.1.0 is collected as it was, but for a policy that has been edited since', () => {
  const cwd = scratchFolder();
  cpSync(fromRoot('test/fixtures/formats/sweep-0.1.0'), cwd, { recursive: true });
  const rows = () =>
    readFileSync(join(cwd, 'out/results.csv'), 'utf8')
      .split('\n')
      .map((row) => row.split(',').slice(0, 8));
  const released = rows();
  expect(runCli('sweep spec.json --out out --collect', cwd).stderr).toContain('3 results in out are from an earlier');
  expect(rows()).toEqual(released);
  appendFileSync(join(cwd, 'mine.cjs'), '\n');
  expect(JSON.parse(runCli('sweep spec.json --out out --collect --json', cwd).stdout).missing).toEqual([
    expect.stringContaining('mine'),
  ]);
  expect(readdirSync(join(cwd, 'out/jobs'))).toHaveLength(3);
});

test('a second sweep in a folder is refused, and a shard waits for a job in hand and takes it over after a kill', async () => {
  const cwd = folderWith({
    'spec.json': { ...SMALL, policies: ['./slow.cjs'] },
    'slow.cjs': `const fs = require('node:fs');
      module.exports = { name: 'slow', act() {
        if (fs.existsSync('begun')) return 1;
        fs.writeFileSync('begun', '');
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 15000);
        return 1;
      } };`,
  });
  const first = start('sweep spec.json --out out', cwd);
  await vi.waitUntil(() => existsSync(join(cwd, 'begun')), { timeout: 30_000 });
  const shard = start('sweep spec.json --out out --shard 1/1', cwd);
  expect(runCli('sweep spec.json --out out', cwd)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('in use by another sweep'),
  });
  await vi.waitUntil(() => shard.stderr.includes('waiting for another'), { timeout: 30_000 });
  first.child.kill('SIGKILL');
  expect(await shard.status).toBe(0);
});

test('a failed sweep exits with code 1 although standard output is closed', async () => {
  const cwd = folderWith({
    'spec.json': { ...SMALL, policies: ['./bad.cjs', 's1a'] },
    'bad.cjs': "module.exports = { name: 'bad', act: () => -1 };",
  });
  const { child, status } = start('sweep spec.json --out out', cwd);
  child.stdout.destroy();
  expect([await status, existsSync(join(cwd, 'out/results.csv'))]).toEqual([1, true]);
});
