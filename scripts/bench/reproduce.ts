// Times the whole of `reproduce` on two workers: npm run build && tsx scripts/bench/reproduce.ts [FLAGS...]
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const MOST_SECONDS = 60;
const MOST_MEGABYTES = 1000;

const folder = mkdtempSync(join(tmpdir(), 'inventory-gym-'));
const usageFile = join(folder, 'usage.json');
// Threads load this too, and the main one exits last. Node counts all threads in the usage of the process.
const recordUsage = `import { writeFileSync } from 'node:fs';
process.on('exit', () => writeFileSync(${JSON.stringify(usageFile)}, JSON.stringify(process.resourceUsage())));`;
const node = ['--import', `data:text/javascript,${encodeURIComponent(recordUsage)}`];
const command = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const flags = ['--out', folder, '--workers', '2', ...process.argv.slice(2)];

try {
  const started = performance.now();
  const { status } = spawnSync(process.execPath, [...node, command, 'reproduce', ...flags], { stdio: 'inherit' });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error('reproduce failed. Is the package built?');
  const { userCPUTime, systemCPUTime, maxRSS }: NodeJS.ResourceUsage = JSON.parse(readFileSync(usageFile, 'utf8'));
  console.log(`\ntime    ${seconds.toFixed(0)} s (target: at most ${MOST_SECONDS} s on 2 cores)`);
  console.log(`CPU     ${((userCPUTime + systemCPUTime) / 1e6).toFixed(0)} s`);
  console.log(`memory  ${(maxRSS / 1000).toFixed(0)} MB (target: at most ${MOST_MEGABYTES} MB)`);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
