import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { rulePolicy } from '../../src/agents/tuning/rule-policy.js';
import { tuned } from '../../src/agents/tuning/tuned.js';
import { define as benchmark } from '../../src/cli/commands/benchmark.js';
import { define as train } from '../../src/cli/commands/train.js';
import { withFlags } from '../../src/cli/failure.js';
import { withFieldNames } from '../../src/cli/field-flags.js';
import { policyFromSpec } from '../../src/cli/policy-specs.js';
import { addSettingFlags, settingOf } from '../../src/cli/setting-flags.js';
import { defineProblem } from '../../src/env/define/define-problem.js';
import { runCli, scratchFolder } from './run-cli.js';

const odd = defineProblem({
  name: 'odd',
  settings: {
    waste: 1,
    seed: { default: 0, max: 9 },
    target: 2,
    noShows: 0,
    K: 0,
    rushed: true,
    weights: [1, 1],
    queue: z.enum(['fifo', 'lifo']).default('fifo'),
    stages: z.array(z.object({ cost: z.number() })).default([]),
  },
  start: () => ({ last: 0 }),
  actions: () => ({ order: { max: 3 } }),
  step: (state) => ({ state, costs: { all: 1 } }),
});

function silenced(method) {
  const spy = vi.spyOn(console, method).mockImplementation(() => {});
  onTestFinished(() => spy.mockRestore());
  return spy.mock.calls;
}

function setting(line) {
  const command = addSettingFlags(new Command('it').exitOverride(), { problem: odd });
  const flags = command.parse(line.split(' '), { from: 'user' }).opts();
  try {
    return withFieldNames(command, () => settingOf(odd, flags));
  } catch (error) {
    throw new Error(withFlags(error.message, command));
  }
}

test('each kind of field has a flag', () => {
  const line = '--waste 3 --target 5 --no-rushed --weights 2,3 --queue lifo --stages [{"cost":4}] --mean 2';
  expect(setting(line)).toMatchObject({
    waste: 3,
    target: 5,
    rushed: false,
    weights: [2, 3],
    queue: 'lifo',
    stages: [{ cost: 4 }],
    demand: { mean: 2 },
  });
});

test('a field whose flag is taken, or cannot be spelt, is set and named by its long flag', () => {
  const printed = silenced('error');
  const line = '--seed 1 --setting-seed 7 --setting-no-shows 2 --setting-k 3 --setting-waste 4';
  expect(setting(line)).toMatchObject({ seed: 7, noShows: 2, K: 3, waste: 4 });
  expect(printed).toEqual([[expect.stringContaining('give --setting-seed')]]);
  expect(() => setting('--setting-seed 10')).toThrow('--setting-seed must be');
});

test("another problem's policy is refused with the choices", async () => {
  await expect(policyFromSpec('s2', odd)).rejects.toThrow(/belongs to the problem inventory, not to odd.*optimal/);
});

async function defined(define, line) {
  const [command, words] = [new Command().exitOverride(), line.split(' ')];
  await define(command, words);
  return { help: () => command.helpInformation(), run: () => command.parseAsync(words, { from: 'user' }) };
}

test('code that a config file names is not run', async () => {
  const folder = scratchFolder();
  const [code, config] = ['mine.cjs', 'config.json'].map((name) => join(folder, name));
  writeFileSync(code, "throw new Error('It ran.');");
  writeFileSync(config, JSON.stringify({ problem: code }));
  await expect(defined(benchmark, `--config ${config}`)).rejects.toThrow('Give --problem the file');
});

test.each([
  ['--policies s1b', ['s2', 'optimal']],
  ['--policies s1b --no-references', undefined],
  ['--policies s1b --no-references --baseline s2', ['s2']],
  ['--policies optimal:refine=1', ['s2', 'optimal']],
])('%s has the references %j', async (flags, names) => {
  const printed = silenced('log');
  await (await defined(benchmark, `--alpha 0 --periods 3 --episodes 2 --unit-cost 0 --json ${flags}`)).run();
  const { references } = JSON.parse(printed[0][0]);
  expect(references?.map(({ name }) => name)).toEqual(names);
  // Where two have the role, the problem's own yardstick keeps it.
  if (names?.length === 2) expect(references[1].role).toBe('optimum');
});

test("train's help is short, and has a learner's own hyperparameters once it is named", async () => {
  const flagsIn = async (line) => (await defined(train, line)).help().match(/(?<=^ {2})--[\w-]+/gm);
  expect(await flagsIn('--help')).toEqual(['--problem', '--preset', '--steps', '--seed', '--out']);
  const ofPpo = await flagsIn('ppo --help');
  expect(ofPpo).toEqual(expect.arrayContaining(['--clip', '--unit-cost', '--resume']));
  expect(ofPpo).not.toContain('--replay-size');
});

test("in a CommonJS project a user's problem is trained, tuned once, resumed and benchmarked", () => {
  const cwd = scratchFolder();
  cpSync(new URL('../fixtures/problems/newsvendor.ts', import.meta.url), join(cwd, 'mine.ts'));
  const run = (line) => runCli(`${line} --episodes 20 --json`, cwd);
  const small = '--steps 200 --envs 20 --hidden 4 --validations 0';
  const first = run(`train ppo --problem mine.ts --waste 2 --out run ${small}`);
  expect(first.stderr.match(/^tuned constant:/gm), first.stderr).toHaveLength(1);
  expect(run('train ppo --resume --out run')).toMatchObject({ status: 2, stderr: expect.stringMatching('--problem') });
  expect(run('train ppo --resume --out run --problem mine.ts').stdout).toBe(first.stdout);
  const { config, policies } = JSON.parse(first.stdout);
  writeFileSync(join(cwd, 'config.json'), JSON.stringify(config));
  const again = run('benchmark --problem mine.ts --config config.json --policies tuned,run');
  expect(JSON.parse(again.stdout).policies).toEqual(policies);
});

test('a rule that is listed and is also the only candidate for tuned is tuned once', () => {
  let calls = 0;
  const counted = defineProblem({
    name: 'counted',
    start: () => ({ last: 0 }),
    actions: () => ({ order: { max: 3 } }),
    step: (state) => ({ state, costs: { all: 1 } }),
    rules: { none: { act: () => ({ order: 0 }) } },
  });
  const [rule] = counted.rules;
  const { search } = rule;
  rule.search = (...given) => ++calls && search(...given);
  const setting = counted({});
  expect([rulePolicy(counted, rule, setting).spec, tuned(setting).spec, calls]).toEqual(['none', 'none', 1]);
});
