// The built package against its speed and memory targets: npm run bench
// With the dist folder of another build as its argument, it also gives each rate as a multiple of that build's.
// Rates are per second of CPU time, so that they mean one core. Exit code 1 means that a target was missed.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpus } from 'node:os';
import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { GCProfiler, getHeapStatistics } from 'node:v8';
import type { ConfigInput } from 'inventory-gym';
import randomYield from '../../examples/random-yield.js';

const built = (path: string): URL => new URL(`../../dist/${path}`, import.meta.url);
type Package = typeof import('inventory-gym');
const own: Package = await import(built('index.js').href);
const other: Package | undefined =
  process.argv[2] && (await import(pathToFileURL(resolve(process.argv[2], 'index.js')).href));

const LANES = 256;
/** 40 episodes in each lane, with their resets. */
const STEPS = 40 * 112 * LANES;
const ROUNDS = 9;

const median = (values: number[]): number => values.toSorted((one, other) => one - other)[values.length >> 1];

function report(what: string, measured: number, bound?: 'at least' | 'at most', target = 0): void {
  const met = bound === 'at least' ? measured >= target : measured <= target;
  const verdict = bound ? `${bound} ${target}`.padEnd(14) + (met ? 'met' : 'MISSED') : '';
  console.log(`${what.padEnd(62)}${measured.toFixed(2).padStart(8)}  ${verdict}`.trimEnd());
  if (bound && !met) process.exitCode = 1;
}

type Round = () => unknown;

function vectorRound(config: ConfigInput, { VectorInventoryEnv } = own): Round {
  const env = new VectorInventoryEnv(config, { size: LANES });
  const orders = Float64Array.from({ length: LANES }, (_, lane) => lane % 2);
  env.reset({ seed: 0 });
  return () => {
    for (let step = 0; step < STEPS / LANES; step++) env.step(orders);
  };
}

function definedRound(): Round {
  const env = new own.VectorProblemEnv(randomYield(), { size: LANES });
  const orders = Float64Array.from({ length: LANES }, (_, lane) => 4 + (lane % 2));
  env.reset({ seed: 0 });
  return () => {
    for (let step = 0; step < STEPS / LANES; step++) env.step(orders);
  };
}

function evaluationRound(config: ConfigInput, { evaluate, baseStock } = own): Round {
  const whole = { ...config, periods: 112, warmUp: 0 };
  return () => evaluate(whole, [baseStock(whole, { level: 18 })], { episodes: STEPS / 112 });
}

function singleRound({ InventoryEnv } = own): Round {
  const env = new InventoryEnv();
  let { observation } = env.reset({ seed: 0 });
  return () => {
    for (let step = 0; step < STEPS; step++) {
      const result = env.step(Math.max(0, 8 - observation.inventoryPosition));
      observation = result.terminated ? env.reset().observation : result.observation;
    }
  };
}

/** Millions of steps a second: the median of several rounds. The kinds take turns, so that noise hits all alike. */
async function rates(...kinds: Round[]): Promise<number[]> {
  const found = kinds.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [kind, run] of kinds.entries()) {
      const before = process.cpuUsage();
      await run();
      const { user, system } = process.cpuUsage(before);
      found[kind].push(STEPS / (user + system));
    }
  }
  return found.map(median);
}

async function reportRate(what: string, roundOf: (build: Package) => Round, target?: number): Promise<void> {
  const [rate, theirs] = await rates(...[own, ...(other ? [other] : [])].map(roundOf));
  report(`${what}, million steps a second`, rate, target ? 'at least' : undefined, target);
  if (other) report('  as a multiple of the other build', rate / theirs, 'at least', 0.95);
}

function bytesPerStep(run: Round): number {
  const profiler = new GCProfiler();
  const before = getHeapStatistics().used_heap_size;
  profiler.start();
  run();
  let bytes = getHeapStatistics().used_heap_size - before;
  for (const { beforeGC, afterGC } of profiler.stop().statistics) {
    bytes += beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize;
  }
  return bytes / STEPS;
}

const PRINT_USAGE = `data:text/javascript,import { writeSync } from 'node:fs'; import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => writeSync(2, ' ' + JSON.stringify(process.resourceUsage())));`;

/** Runs the command, and reads its output through a pipe. */
async function command(line: string): Promise<{ wall: number; cpu: number; megabytes: number }> {
  const started = performance.now();
  const words = ['--import', PRINT_USAGE, fileURLToPath(built('cli/main.js')), ...line.split(' ')];
  const child = spawn(process.execPath, words);
  child.stdout.resume();
  const [errorChunks, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'close')]);
  const errors = errorChunks.join('');
  if (status !== 0) throw new Error(`inventory-gym ${line} failed: ${errors}`);
  const usage: NodeJS.ResourceUsage = JSON.parse(errors.slice(errors.lastIndexOf('{')));
  const cpu = (usage.userCPUTime + usage.systemCPUTime) / 1e6;
  return { wall: (performance.now() - started) / 1000, cpu, megabytes: usage.maxRSS / 1000 };
}

async function reportTimes(what: string, line: string, runs: number, target: number): Promise<void> {
  const results = [];
  for (let run = 0; run < runs; run++) results.push(await command(line));
  report(`${what}, CPU s`, median(results.map(({ cpu }) => cpu)), 'at most', target);
  report('  by the clock, s', median(results.map(({ wall }) => wall)), 'at most', target);
}

console.log(`Node ${process.version}, ${cpus()[0]?.model}\n`);

const STEADY = { demand: { mean: 4, sd: 2, alpha: 0 }, leadTime: 2 };
await reportRate('Vector env', (build) => vectorRound({}, build), 15);
const plain = vectorRound({});
const [plainRate, variantRate] = await rates(plain, vectorRound({ lostSales: true, fixedCost: 10, maxOrder: 5 }));
report('  slowdown with lost sales, a fixed cost and a cap, %', 100 * (1 - variantRate / plainRate), 'at most', 10);
report('  bytes allocated per step', bytesPerStep(plain));
await reportRate('Vector env with mean 20 and sd 8', (build) => vectorRound({ demand: { mean: 20, sd: 8 } }, build));
await reportRate('Single env', singleRound, 3);
await reportRate('evaluate', (build) => evaluationRound({}, build));
await reportRate('evaluate with Poisson demand', (build) => evaluationRound(STEADY, build));
const [definedRate, steadyRate] = await rates(definedRound(), vectorRound(STEADY));
report('Vector env of random-yield, million steps a second', definedRate);
report('  as a share of inventory on the same demand', definedRate / steadyRate, 'at least', 0.25);

const rules = 'benchmark --policies s1a,s1b,s2 --no-optimal --episodes 10000';
await reportTimes('S1a, S1b and S2 on 10,000 episodes', rules, 3, 5);
await reportTimes('--help', '--help', 5, 0.3);

const small = await command('generate --paths 10000');
const large = await command('generate --paths 100000');
report('generate, peak MB for 1 million rows', small.megabytes);
report('  peak for 10 million rows, as a multiple of that', large.megabytes / small.megabytes, 'at most', 1.25);
