// Times readHistories on generated files: tsx scripts/bench/reading.ts [ROWS...]
// Each file is read in a process of its own, so that the peak memory is that of one reading.
import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { limits } from '../../src/data/read/limits.js';
import { readHistories } from '../../src/data/read/read-histories.js';

const DAYS = 1000;
const dates = Array.from({ length: DAYS }, (_, day) => new Date(Date.UTC(2021, 0, 1 + day)).toISOString().slice(0, 10));
const scatter = (row: number, range: number): number => (Math.imul(row + 1, 0x9e3779b1) >>> 8) % range;
const twoDigits = (value: number): string => String(value).padStart(2, '0');

interface Shape {
  header: string;
  line(row: number, rows: number): string;
  /** How many of the size's units a line stands for. */
  values: number;
}

const shapes: Record<string, Shape> = {
  long: {
    header: 'item,date,demand',
    line: (row) => `SKU-${Math.floor(row / DAYS)},${dates[row % DAYS]},${scatter(row, 7)}`,
    values: 1,
  },
  log: {
    header: 'Invoice,Stock code,Description,Quantity,Date,Unit price',
    line(row, rows) {
      const [year, month, day] = dates[Math.floor((row / rows) * DAYS)].split('-');
      const item = scatter(row, rows / 500);
      const when = `${day}/${month}/${year} ${twoDigits(8 + (row % 10))}:${twoDigits(row % 60)}`;
      return `${row >> 2},${item},"Bolt, size ${item}",${1 + scatter(row, 11)},${when},${1 + (item % 40) / 4}`;
    },
    values: 1,
  },
  'long, 10 days an item': {
    header: 'item,date,demand',
    line: (row) =>
      `SKU-${scatter(Math.floor(row / 10), 1e4)}-${Math.floor(row / 10)},${dates[row % 10]},${scatter(row, 7)}`,
    values: 1,
  },
  'wide, 12 days': {
    header: `item,${dates.slice(0, 12)}`,
    line: (row) => `SKU-${row},${dates.slice(0, 12).map((_, day) => scatter(row * 12 + day, 7))}`,
    values: 1,
  },
  'wide, 1,000 days': {
    header: `item,${dates}`,
    line: (row) => `SKU-${row},${dates.map((_, day) => scatter(row * DAYS + day, 7))}`,
    values: DAYS,
  },
};

function writeTable(path: string, { header, line, values }: Shape, size: number): void {
  const rows = Math.ceil(size / values);
  const batch = Math.ceil(50_000 / values);
  writeFileSync(path, `${header}\n`);
  for (let start = 0; start < rows; start += batch) {
    const lines = Array.from({ length: Math.min(batch, rows - start) }, (_, at) => line(start + at, rows));
    appendFileSync(path, `${lines.join('\n')}\n`);
  }
}

async function measure(path: string): Promise<void> {
  const [wallStart, cpuStart] = [performance.now(), process.cpuUsage()];
  const { items, reading } = await readHistories(path);
  const { user, system } = process.cpuUsage(cpuStart);
  const result = {
    rows: reading.counts.rows,
    items: items.length,
    'file MB': Math.round(statSync(path).size / 1e6),
    'wall s': Number(((performance.now() - wallStart) / 1000).toFixed(1)),
    'CPU s': Number(((user + system) / 1e6).toFixed(1)),
    'peak MB': Math.round(process.resourceUsage().maxRSS / 1000),
  };
  console.log(JSON.stringify(result));
}

function compare(sizes: number[]): void {
  const folder = mkdtempSync(join(tmpdir(), 'reading-'));
  const path = join(folder, 'demand.csv');
  const child = [...process.execArgv, fileURLToPath(import.meta.url), '--read', path];
  try {
    const results = Object.entries(shapes).flatMap(([name, shape]) =>
      sizes
        .filter((size) => name !== 'wide, 12 days' || size <= limits.items)
        .map((size) => {
          writeTable(path, shape, size);
          const measured = JSON.parse(execFileSync(process.execPath, child, { encoding: 'utf8' }));
          return { file: name, ...measured, target: `${(5 * size) / 1e6} s, ${(500 * size) / 1e6} MB` };
        }),
    );
    console.table(results);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const words = process.argv.slice(2);
if (words[0] === '--read') await measure(words[1]);
else compare(words.length > 0 ? words.map(Number) : [1e6, 1e7]);
