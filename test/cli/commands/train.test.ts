import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { CLI, runCli, scratchFolder } from '../run-cli.js';

const SETTING = '--lead-time 1 --periods 10 --episodes 50 --no-optimal --json';
const TRAIN = `train ppo ${SETTING} --steps 60000 --envs 40 --rollout-steps 8 --hidden 8 --validation-episodes 10`;

test('after Ctrl-C and after a kill, --resume ends with the agent of an unbroken run, which acts the same when loaded', async () => {
  const cwd = scratchFolder();
  const read = (path) => readFileSync(join(cwd, path), 'utf8');
  const whole = runCli(`${TRAIN} --out whole`, cwd);
  expect(whole.stderr).toContain('on the wasm back end');
  expect(JSON.parse(read('whole/metrics.jsonl').split('\n')[0])).toHaveProperty('clipFraction');

  const lines = () =>
    existsSync(join(cwd, 'broken/metrics.jsonl')) ? read('broken/metrics.jsonl').split('\n').length : 0;
  for (const [signal, after, ending] of [
    ['SIGINT', 5, [130, null]],
    ['SIGKILL', 30, [null, 'SIGKILL']],
  ]) {
    const words = `${TRAIN} --out broken --resume --checkpoint-seconds 0.05`.split(' ');
    const child = spawn(process.execPath, [...CLI, ...words], { cwd, stdio: 'ignore' });
    await vi.waitUntil(() => lines() > after, { timeout: 60_000, interval: 5 });
    child.kill(signal);
    expect(await once(child, 'exit')).toEqual(ending);
  }
  expect(runCli('train ppo --out broken --resume --episodes 50 --no-optimal --json', cwd).stdout).toBe(whole.stdout);
  expect(read('broken/agent.json')).toBe(read('whole/agent.json'));
  expect(readdirSync(join(cwd, 'broken'))).toEqual(['agent.json', 'checkpoint.bin', 'metrics.jsonl']);

  const loaded = runCli(`benchmark ${SETTING} --policies s1a,s1b,s2,whole/agent.json`, cwd);
  expect(JSON.parse(loaded.stdout).policies).toEqual(JSON.parse(whole.stdout).policies);
});

test.each([
  ['--baseline s3', 2, '--baseline is "s3"'],
  ['--replay-size 10', 2, 'belongs to dqn'],
  ['--envs 41', 2, '--group-size'],
  ['--learning-rate 1e30', 1, 'diverged'],
])('%s ends with exit code %s and a plain message', (flags, code, words) => {
  const { status, stderr } = runCli(`${TRAIN} ${flags}`, scratchFolder());
  expect(status).toBe(code);
  expect(stderr.trim().split('\n').at(-1)).toContain(words);
  expect(stderr).not.toMatch(/^\s+at /m);
});
