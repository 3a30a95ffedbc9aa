import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { scratchFolder } from '../cli/run-cli.js';
import { CLI, expectAsReleased, fixture, shapeOf } from './released.js';

const holds = (name, value) => expectAsReleased('commands', name, value);
const rowsOf = (text) => Papa.parse(text, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;

/** A scratch folder with the files that the commands below name. */
function folderWith(files = {}) {
  const cwd = scratchFolder();
  for (const file of ['demand.csv', 'fit.json']) cpSync(fixture(file), join(cwd, file));
  for (const [file, content] of Object.entries(files)) writeFileSync(join(cwd, file), content);
  const spawn = (line) => spawnSync(process.execPath, [...CLI, ...line.trim().split(/\s+/)], { cwd, encoding: 'utf8' });
  const run = (line) => {
    const { status, stdout, stderr } = spawn(line);
    expect(status, stderr).toBe(0);
    return stdout;
  };
  const read = (file) => readFileSync(join(cwd, file), 'utf8');
  return { cwd, spawn, run, read, json: (line) => JSON.parse(run(`${line} --json`)) };
}

const COSTS = '--lead-time 1 --holding-cost 2 --penalty-cost 11';
const SETTING = `--mean 2 --sd 2 --alpha 0.1 ${COSTS} --periods 4 --warm-up 1 --seed 4`;
const VARIANT = `--preset default --config config.json --mean 3 --cv 1 --beta 0.3 --lift-variance --target 0.8
  --fixed-cost 3 --lost-sales --max-order 9 --episode-end truncate --starting-stock 2`;
const CONFIG = { 'config.json': '{ "leadTime": 2, "periods": 3, "startingPipeline": [1] }' };

test('generate', () => {
  const { run } = folderWith();
  holds('generate', rowsOf(run(`generate ${SETTING} --paths 2`)));
  holds('generate from a fit', rowsOf(run('generate --population fit.json --item nut --paths 1 --periods 3')));
});

test('benchmark, with its files', () => {
  const { json, read } = folderWith({ 'costs.csv': 'old' });
  const files = '--episode-costs costs.csv --traces traces.csv --trace-episodes 1 --force';
  holds('benchmark', json(`benchmark ${SETTING} --episodes 3 ${files}`));
  holds('episode costs', rowsOf(read('costs.csv')));
  holds('traces', rowsOf(read('traces.csv')).slice(0, 6));
});

test('benchmark, with every form of policy', () => {
  const policy = 'export default (config) => ({ act: (seen) => Math.min(config.maxOrder, seen.onHand < 3 ? 5 : 0) });';
  const { json, cwd } = folderWith({ ...CONFIG, 'mine.mjs': policy });
  cpSync(fixture('half-finished/ppo-ranges'), join(cwd, 'run'), { recursive: true });
  const policies = 'S1B,s2-sampled,base-stock:7,capped-base-stock:9:4,s-S:3:9,./mine.mjs,run';
  holds('policies', json(`benchmark ${VARIANT} --policies ${policies} --baseline s1b --no-optimal --episodes 5`));
});

const TRAINING = `--hidden 4,3 --batch-size 16 --learning-rate 0.01 --final-learning-rate 0.001 --max-gradient-norm 2
  --validations 2 --validation-episodes 3 --no-demand-scaling --no-order-up-to`;
const PLAYING = '--choices 5 --envs 4 --group-size 2 --no-credit-arrival --gamma 0.9 --no-bootstrap-truncated';
const OWN_FLAGS = {
  ppo: `--steps 64 ${PLAYING} --action menu --rollout-steps 8 --epochs 2 --critic-interval 1 --lambda 0.7 --clip 0.3
    --entropy 0.1 --final-entropy 0.01 --noise 0.4 --final-noise 0.1
    --mean-range 1,3 --cv-range 1,2 --alpha-range 0,0.2 --lead-time-range 0,2 --penalty-cost-range 4,9`,
  dqn: `--steps 64 ${PLAYING} --replay-size 32 --learning-starts 16 --train-interval 8 --target-interval 2 --no-keep-best
    --no-double-q --epsilon 0.9 --final-epsilon 0.1 --exploration-share 0.5 --exploration-spread 2`,
  // By default each episode now has its own random numbers, so a seed gives another agent than in the release.
  dcl: '--steps 4000 --generations 2 --growth 1.5 --scenarios 4 --horizon 3 --updates 4 --no-parallel',
};

test.each(['ppo', 'dqn', 'dcl'])('train %s, with every hyperparameter', (learner) => {
  const { json, read } = folderWith();
  const running =
    '--out run --name mine --backend wasm --checkpoint-seconds 5 --policies s1b --no-optimal --episodes 5';
  holds(`train ${learner}`, json(`train ${learner} ${SETTING} ${running} ${TRAINING} ${OWN_FLAGS[learner]}`));
  holds(`options of ${learner}`, JSON.parse(read('run/agent.json')).training);
});

test('train --resume needs no flag but --out', () => {
  const { json, cwd } = folderWith();
  cpSync(fixture('half-finished/ppo-ranges'), join(cwd, 'run'), { recursive: true });
  holds('resume', json('train ppo --resume --out run --policies s1b --episodes 5'));
});

test('fit and backtest', () => {
  const { json, read } = folderWith();
  const flags = `demand.csv ${COSTS} --policies s1b,s2 --fit-periods 12 --no-item-prices --force`;
  holds('fit', json(`fit ${flags} --pool all --no-item-lead-times --csv fit.csv`));
  holds('fit.csv', rowsOf(read('fit.csv')));
  const result = json(`backtest ${flags} --alpha 0.1 --baseline s1b --periods 6 --warm-up 2 --seed 1 --csv items.csv`);
  holds('backtest', { ...result, classes: shapeOf(result.classes) });
  holds('items.csv', rowsOf(read('items.csv')));
});

test('presets', () => {
  const { json } = folderWith();
  holds('presets', shapeOf(json('presets zipkin-poisson-p4-l1')));
});

test('reproduce', () => {
  const { json, read } = folderWith();
  const result = json('reproduce --out paper --episodes 2 --workers 1');
  holds('reproduce', [shapeOf(result), result.settings.length, result.settings[0]]);
  holds('results.csv of the paper', rowsOf(read('paper/results.csv'))[0]);
});

test('sweep', () => {
  const spec = {
    settings: [{ name: 'short', preset: 'default', demand: { mean: 2, sd: 2 }, leadTime: 1, periods: 4 }],
    learners: [{ learner: 'ppo', name: 'small', backend: 'wasm', steps: 64, envs: 4, hidden: [4], validations: 0 }],
    seeds: [1],
    policies: ['s2'],
    baseline: 'cheapest',
    episodes: 5,
    testSeed: 2,
  };
  const { json, read, cwd } = folderWith({ 'spec.json': JSON.stringify(spec) });
  holds('sweep', shapeOf(json('sweep spec.json --out out --workers 1')));
  holds('results.csv', shapeOf(rowsOf(read('out/results.csv'))));
  expect(existsSync(join(cwd, 'out/report.html'))).toBe(true);
});

const ONE_ITEM = `--preset default --config config.json --alpha 0.1 --target 0.8 --fixed-cost 3 --lost-sales --max-order 9
  --periods 4 --warm-up 1 --episode-end truncate --starting-stock 2 --seed 1`;
const READING = `--sheet 1 --encoding utf-8 --delimiter ; --decimal comma --header-row 1 --layout long --id-columns a,b
  --date-column c --quantity-column d --lead-time-column e --price-column f --only-rows g=h --date-order day-first
  --period-length week --time-order oldest-first --from-date 2020-01-01 --to-date 2021-01-01 --returns net
  --fractions carry --gaps zero --ends trim --blank-ids skip --report page.html --no-item-lead-times`;
const COMPARING = `--baseline s2 --report page.html --episode-costs a.csv --traces b.csv
  --trace-episodes 2 --force`;
const SWITCHES = '--demand-scaling --order-up-to --credit-arrival --bootstrap-truncated --keep-best --double-q';

// The first unknown flag is the one that is named, so naming the last shows that all before it are known.
test.each([
  ['generate', VARIANT],
  ['benchmark', `--population fit.json ${COMPARING}`],
  ['train dcl', '--population fit.json'],
  ['train dqn', `${VARIANT} ${COMPARING} ${SWITCHES}`],
  ['fit demand.csv', `${ONE_ITEM} ${READING}`],
  ['backtest demand.csv', `${ONE_ITEM} ${READING}`],
  ['backtest demand.csv', '--pool none'],
  ['reproduce', '--out paper --reading sd --optimal --episodes 2 --seed 1 --workers 1 --force'],
  ['sweep spec.json', '--out out --shard 1/2 --force'],
  ['sweep spec.json', '--out out --slurm 2 --sbatch=--time=1:00:00'],
  ['sweep spec.json', '--out out --collect --report page.html'],
])('%s still knows the flags that are not run above', (command, flags) => {
  const { status, stderr } = folderWith(CONFIG).spawn(`${command} ${flags} --never-a-flag`);
  expect(stderr).toContain("unknown option '--never-a-flag'");
  expect(status).toBe(2);
});
