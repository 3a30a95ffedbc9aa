// The built package against its speed and memory targets: npm run bench
// Rates are per second of CPU time, so that they mean one core. Exit code 1 means that a target was missed.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { GCProfiler, getHeapStatistics } from 'node:v8';
import type { ConfigInput } from 'inventory-gym';

const built = (path: string): URL => new URL(`../../dist/${path}`, import.meta.url);
const { InventoryEnv, VectorInventoryEnv }: typeof import('inventory-gym') = await import(built('index.js').href);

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

function vectorRound(config: ConfigInput): () => void {
  const env = new VectorInventoryEnv(config, { size: LANES });
  const orders = Float64Array.from({ length: LANES }, (_, lane) => lane % 2);
  env.reset({ seed: 0 });
  return () => {
    for (let step = 0; step < STEPS / LANES; step++) env.step(orders);
  };
}

function singleRound(): () => void {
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
function rates(...kinds: (() => void)[]): number[] {
  const rounds = Array.from({ length: ROUNDS }, () =>
    kinds.map((run) => {
      const before = process.cpuUsage();
      run();
      const { user, system } = process.cpuUsage(before);
      return STEPS / (user + system);
    }),
  );
  return kinds.map((_, kind) => median(rounds.map((round) => round[kind])));
}

function bytesPerStep(run: () => void): number {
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

const plain = vectorRound({});
const [plainRate, variantRate] = rates(plain, vectorRound({ lostSales: true, fixedCost: 10, maxOrder: 5 }));
report('Vector env, million steps a second', plainRate, 'at least', 15);
report('  slowdown with lost sales, a fixed cost and a cap, %', 100 * (1 - variantRate / plainRate), 'at most', 10);
report('  bytes allocated per step', bytesPerStep(plain));
report('  with mean 20 and sd 8, million steps a second', rates(vectorRound({ demand: { mean: 20, sd: 8 } }))[0]);
report('Single env, million steps a second', rates(singleRound())[0], 'at least', 3);

const rules = 'benchmark --policies s1a,s1b,s2 --no-optimal --episodes 10000';
await reportTimes('S1a, S1b and S2 on 10,000 episodes', rules, 3, 5);
await reportTimes('--help', '--help', 5, 0.3);

const small = await command('generate --paths 10000');
const large = await command('generate --paths 100000');
report('generate, peak MB for 1 million rows', small.megabytes);
report('  peak for 10 million rows, as a multiple of that', large.megabytes / small.megabytes, 'at most', 1.25);
