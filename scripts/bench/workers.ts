// What --workers gains: npm run build && npx tsx scripts/bench/workers.ts
// These are wall times, so the machine must be otherwise idle. Exit code 1 means that a target was missed.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const fromRoot = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const ROUNDS = Number(process.argv[2] ?? 3);
const LONG = 1.6;
const SHORT = 0.95;
const folder = mkdtempSync(join(tmpdir(), 'inventory-gym-'));

function timed(words: readonly string[]): { seconds: number; output: string } {
  const started = performance.now();
  const output = execFileSync(process.execPath, [fromRoot('dist/cli/main.js'), ...words], {
    cwd: folder,
    encoding: 'utf8',
    maxBuffer: 1e9,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  return { seconds: (performance.now() - started) / 1000, output };
}

function histories(items: number): string {
  const { output } = timed(`generate --paths ${items} --periods 104 --mean 3 --sd 3`.split(' '));
  const file = `items-${items}.csv`;
  writeFileSync(join(folder, file), output.replace('path', 'item').replace(/(,[^,\n]*){2}$/gm, ''));
  return file;
}

const median = (values: number[]): number => values.toSorted((one, other) => one - other)[values.length >> 1];

try {
  const example = ['benchmark', '--problem', fromRoot('examples/random-yield.ts')];
  const cases: [name: string, target: number, words: string[]][] = [
    ['benchmark, 2e6 episodes', LONG, ['benchmark', '--episodes', '2e6']],
    ['random-yield, 1e6 episodes', LONG, [...example, '--episodes', '1e6']],
    ['backtest, 30,000 items', LONG, ['backtest', histories(30_000)]],
    ['benchmark, 10,000 episodes', SHORT, ['benchmark']],
    ['backtest, 300 items', SHORT, ['backtest', histories(300)]],
  ];
  console.log(`${cpus()[0].model}, Node ${process.version}, median of ${ROUNDS}`);
  for (const [name, target, words] of cases) {
    const rounds = Array.from({ length: ROUNDS }, () =>
      ['1', '2'].map((workers) => timed([...words, '--json', '--workers', workers])),
    );
    const [one, two] = [0, 1].map((at) => median(rounds.map((round) => round[at].seconds)));
    const isSame = new Set(rounds.flat().map(({ output }) => output)).size === 1;
    const isMet = isSame && one / two >= target;
    if (!isMet) process.exitCode = 1;
    const times = `${one.toFixed(1)} s on 1, ${two.toFixed(1)} s on 2: ${(one / two).toFixed(2)} times (target ${target})`;
    console.log(`${isMet ? 'ok    ' : 'MISSED'} ${name}: ${times}, ${isSame ? 'same' : 'DIFFERENT'} output`);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
