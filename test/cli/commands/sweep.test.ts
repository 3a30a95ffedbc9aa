import { cpSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { runCli, scratchFolder } from '../run-cli.js';

afterEach(() => vi.unstubAllEnvs());

function folderWith(spec) {
  const folder = scratchFolder();
  writeFileSync(
    join(folder, 'spec.json'),
    JSON.stringify({ settings: [{ leadTime: 1, periods: 10 }], episodes: 20, ...spec }),
  );
  return folder;
}

test('shards submitted as a job array give the results of a local run', () => {
  const learner = { learner: 'ppo', steps: 1000, envs: 20, hidden: [4], validations: 0 };
  const cwd = folderWith({ learners: [learner], seeds: [0, 1], policies: ['s1b'] });
  // It stands in for Slurm, and plays the array's tasks in turn. scripts/checks/slurm.sh takes the real one.
  const sbatch = `#!/bin/sh
cat > task.sh
echo "$@" | grep -q -e '--array=1-2 .*--time=5' || exit 1
for task in 1 2; do SLURM_ARRAY_TASK_ID=$task sh task.sh >&2; done
echo '77;cluster'
`;
  writeFileSync(join(cwd, 'sbatch'), sbatch, { mode: 0o755 });
  vi.stubEnv('PATH', `${cwd}${delimiter}${process.env.PATH}`);
  const out = "it's $(touch hurt)";
  expect(runCli(['sweep', 'spec.json', '--out', out, '--slurm', '2', '--sbatch=--time=5'], cwd).stdout).toBe('77\n');
  const collected = JSON.parse(runCli(['sweep', 'spec.json', '--out', out, '--collect', '--json'], cwd).stdout);
  expect(collected).toEqual(JSON.parse(runCli('sweep spec.json --out local --json', cwd).stdout));
  expect([collected.missing, collected.settings[0].policies[0].runs.length]).toEqual([[], 2]);
  expect(readdirSync(cwd)).not.toContain('hurt');
});

test('a crashed job stops no other, and after its file is mended only that job runs', () => {
  const cwd = folderWith({ policies: ['./mine.js', 's1a'] });
  const policy = (act) => writeFileSync(join(cwd, 'mine.js'), `module.exports = { name: 'mine', act: () => ${act} };`);
  policy("process.kill(process.pid, 'SIGKILL')");
  const first = runCli('sweep spec.json --out out --workers 1 --json', cwd);
  expect(first.status).toBe(1);
  expect(first.stderr).toContain('FAILED. It ended with SIGKILL');
  const [{ runs }] = JSON.parse(first.stdout).settings[0].policies;
  const written = () => statSync(join(cwd, 'out/jobs', runs[0].job, 'result.json')).mtimeMs;
  const before = written();

  const costs = ['0', '1'].map((act) => {
    policy(act);
    const { status, stdout, stderr } = runCli('sweep spec.json --out out --json', cwd);
    expect([status, stderr.split('\n')[0]]).toEqual([0, '1 of 2 jobs are done.']);
    return JSON.parse(stdout).settings[0].policies[0].cost.mean;
  });
  expect(costs[0]).not.toBe(costs[1]);
  expect(written()).toBe(before);
});

test("a user's problem is found beside the spec, and an edit to what it imports makes new jobs", () => {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, 'specs'));
  const write = (file, content) => writeFileSync(join(cwd, 'specs', file), content);
  cpSync(new URL('../../fixtures/problems/newsvendor.ts', import.meta.url), join(cwd, 'specs/newsvendor.ts'));
  write('mine.ts', "export { default } from './newsvendor.js';");
  const settings = [
    { problem: './mine.ts', waste: 2 },
    { leadTime: 1, periods: 5, lostSales: true },
  ];
  write('spec.json', JSON.stringify({ settings, episodes: 20 }));
  const sweep = (flags) => JSON.parse(runCli(`sweep specs/spec.json --out out --json${flags}`, cwd).stdout);
  const [own, lostSales] = sweep('').settings;
  expect(own).toMatchObject({ name: 'newsvendor waste=2', baseline: 'tuned', optimum: 'optimal' });
  expect(own.policies[0]).toMatchObject({ rule: expect.stringMatching(/^constant:/), gap: { mean: 0 } });
  expect(own.policies[0]).not.toHaveProperty('fillRate');
  // The optimum does not apply there.
  expect(lostSales.policies.map(({ name }) => name)).toEqual(['s2']);
  expect(readFileSync(join(cwd, 'out/results.csv'), 'utf8')).toContain('cost.waste');
  write('newsvendor.ts', `${readFileSync(join(cwd, 'specs/newsvendor.ts'))}\n`);
  expect(sweep(' --collect').missing).toHaveLength(2);
});

test.each([
  ['--shard 0/2', 'from 1 to n'],
  ['--slurm', 'needs sbatch'],
  ['--sbatch=--time=5', '--sbatch needs --slurm'],
  ['--report spec.json --force', 'the spec and --report both name'],
  ['--report out/results.csv', '--out and --report both name'],
  ['--report out/jobs/a/result.json --force', 'inside out/jobs'],
])('%s gets exit code 2', (flags, words) => {
  vi.stubEnv('PATH', '');
  const { status, stderr } = runCli(`sweep spec.json --out out ${flags}`, folderWith({}));
  expect([status, stderr]).toEqual([2, expect.stringContaining(words)]);
});
