// The tables of docs/real-demand-results.md: tsx scripts/checks/real-demand.ts [--write] [TABLES...]
// TABLES are any of recovery, carparts, raf and vn2. With --write they replace those in the page.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { pairedDifference } from '../../src/benchmark/estimate.js';
import { writeAtomically } from '../../src/files/write-file.js';
import {
  type Backtest,
  backtest,
  type ConfigInput,
  type Fit,
  fitHistories,
  generateDemand,
  type ItemHistory,
  optimal,
  type PolicyLike,
  pretrained,
  readHistories,
  s1a,
  s1b,
  s2,
  whyNoOptimum,
} from '../../src/index.js';
import { backtestSummary, calibrationRows, policyRows } from '../../src/report/backtest-table.js';
import { signed } from '../../src/report/evaluation-table.js';
import { trainPpo } from '../../src/train.js';

const fromRoot = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const PAGE = fromRoot('docs/real-demand-results.md');

const STUDIES: Record<string, [file: string, config: ConfigInput]> = {
  carparts: ['carparts.csv', {}],
  raf: ['raf.xls', {}],
  vn2: ['vn2_sales.csv', { lostSales: true, leadTime: 2, holdingCost: 0.2, penaltyCost: 1 }],
};

function markdown([heading, ...rows]: readonly string[][]): string {
  const rule = heading.map((_, column) => (column === 0 ? '---' : '---:'));
  return [heading, rule, ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

const demandOf = (...args: Parameters<typeof generateDemand>): number[] =>
  Array.from(generateDemand(...args), ({ demand }) => demand);

function recovery(): string {
  const alphas = [0, 0.05, 0.1, 0.2, 0.4];
  const starts = [
    { mean: 0.5, sd: 2 },
    { mean: 20, sd: 5 },
  ];
  const rows = starts.flatMap((start) =>
    [24, 60, 200].map((periods) => {
      const fitted = alphas.map((alpha) => {
        const paths = Array.from({ length: 1000 }, (_, episode) => demandOf({ ...start, alpha }, { periods, episode }));
        const histories = paths.map((demand, id) => ({ id: `${id}`, demand }));
        return String(fitHistories(histories, { pool: 'all' }).pooledAlpha);
      });
      return [`mean ${start.mean}, sd ${start.sd}`, `${periods}`, ...fitted];
    }),
  );
  return markdown([['start', 'periods', ...alphas.map((alpha) => `alpha ${alpha}`)], ...rows]);
}

/** The same first parts, each continued by its fitted process in place of what really happened. */
function continuedByModel(histories: readonly ItemHistory[], fit: Fit): ItemHistory[] {
  const fitted = new Map(fit.items.map((item) => [item.id, item]));
  return histories.map((history, episode) => {
    const item = fitted.get(history.id);
    if (!item || item.periods === history.demand.length) return history;
    const { mean, sd, alpha, periods } = item;
    const rest = demandOf({ mean, sd, alpha }, { periods: history.demand.length - periods, episode });
    return { ...history, demand: [...history.demand.slice(0, periods), ...rest] };
  });
}

const versus = (measures: Parameters<typeof policyRows>[0]): string[] =>
  policyRows(measures, 's2').map((row) => row[2]);

function versusUnpriced({ items, policies }: Backtest): string[] {
  const costs = policies.map((_, index) => Float64Array.from(items, ({ costs, price }) => costs[index] / price));
  const baseline = costs[policies.findIndex(({ name }) => name === 's2')];
  return costs.map((own) => {
    const { percent, percentSe } = pairedDifference(own, baseline);
    return own === baseline ? '' : `${signed(percent ?? Number.NaN, 1)}% ± ${percentSe?.toFixed(1)}`;
  });
}

function tablesOf(real: Backtest, modelled: Backtest): string {
  const extra = [
    ['vs s2, modelled', ...versus(modelled).slice(1)],
    ...(real.prices ? [['vs s2, all prices 1', ...versusUnpriced(real)]] : []),
  ];
  const overall = policyRows(real, 's2').map((row, at) => [...row, ...extra.map((column) => column[at])]);
  const butBaseline = (cells: string[]): string[] => cells.filter((_, at) => real.policies[at].name !== 's2');
  const byClass = real.classes.map((measures) => [
    `${measures.demandClass} (${measures.episodes.toLocaleString('en-US')})`,
    ...butBaseline(versus(measures).slice(1)),
  ]);
  return [
    backtestSummary(real).join('\n'),
    markdown(overall),
    'Cost against S2, by demand class:',
    markdown([['class (items)', ...butBaseline(real.policies.map(({ name }) => name))], ...byClass]),
    `Lead-time demand at or under the level, against a target of ${(100 * real.target).toFixed(1)}%:`,
    markdown(calibrationRows(real)),
  ].join('\n\n');
}

async function study(path: string, config: ConfigInput): Promise<string> {
  const { items, reading } = await readHistories(path);
  const fitPeriods = Math.floor(reading.periods / 2);
  const population = fitHistories(items, { fitPeriods });
  const episode = { warmUp: 0, periods: reading.periods - fitPeriods };
  const agent = await trainPpo({ ...config, ...episode }, { population, seed: 0 });
  const policies: PolicyLike[] = [s1a, s1b, s2];
  // With drift, as here, the optimum needs backorders.
  if (!whyNoOptimum(config)) policies.push(optimal);
  if (existsSync(fromRoot('agents/pretrained.json'))) policies.push(pretrained);
  else console.error('agents/pretrained.json is missing, so the tables go without it.');
  policies.push(agent);
  const real = await backtest(config, policies, items, { fitPeriods });
  return tablesOf(real, await backtest(config, policies, continuedByModel(items, population), { fitPeriods }));
}

function writeInPage(name: string, tables: string): void {
  const block = new RegExp(`(<!-- ${name} -->\\n)[^]*?(<!-- /${name} -->)`);
  const page = readFileSync(PAGE, 'utf8');
  if (!block.test(page)) throw new Error(`${PAGE} has no block named ${name}.`);
  writeAtomically(
    PAGE,
    page.replace(block, (_, opening, closing) => `${opening}\n${tables}\n\n${closing}`),
  );
}

const { values, positionals } = parseArgs({ options: { write: { type: 'boolean' } }, allowPositionals: true });
const known = ['recovery', ...Object.keys(STUDIES)];
const unknown = positionals.find((name) => !known.includes(name));
if (unknown) throw new Error(`There are no tables named ${unknown}. Choose from ${known.join(', ')}.`);
const folder = process.env.INVENTORY_GYM_DATA;
for (const name of positionals.length > 0 ? positionals : known) {
  if (name !== 'recovery' && !folder) {
    console.error(`Skipped ${name}: set INVENTORY_GYM_DATA to the folder that holds ${STUDIES[name][0]}.`);
    continue;
  }
  const tables = name === 'recovery' ? recovery() : await study(join(folder ?? '', STUDIES[name][0]), STUDIES[name][1]);
  console.log(`## ${name}\n\n${tables}\n`);
  if (values.write) writeInPage(name, tables);
  console.error(`${name} is done, after ${Math.round(process.cpuUsage().user / 1e6)} s of CPU in all.`);
}
