import type { Difference } from '../benchmark/estimate.js';
import type { SweepSummary } from '../benchmark/sweep/summary.js';
import { type Cell, csvPieces } from './csv.js';
import { decimalsFor, negativeGapNote, percent, signed, withError } from './evaluation-table.js';
import { textTable } from './text-table.js';

const share = (paired?: Difference): string =>
  paired?.percent == null ? '' : `${signed(paired.percent, 2)}% ± ${paired.percentSe?.toFixed(2)}`;

/** The heading, then a row for each setting and policy. Empty columns are left out. */
export function sweepRows({ settings }: SweepSummary): string[][] {
  const heading = [
    'setting',
    'policy',
    'cost',
    'vs baseline',
    'gap to optimal',
    'fill rate',
    '95% across seeds',
    'each seed',
  ];
  const rows = settings.flatMap(({ name: setting, baseline, policies }) => {
    const digits = decimalsFor(policies.map(({ cost }) => cost));
    return policies.map(({ name, cost, vsBaseline, vsOptimal, fillRate, seedInterval, runs }) => [
      setting,
      name,
      withError(cost, digits),
      name === baseline ? 'baseline' : share(vsBaseline),
      name === 'optimal' ? '' : share(vsOptimal),
      percent(fillRate),
      seedInterval?.map((end) => end.toFixed(digits)).join(' to ') ?? '',
      runs.length > 1 ? runs.map((run) => run.cost.mean.toFixed(digits)).join(' ') : '',
    ]);
  });
  const isUsed = heading.map((_, column) => column < 3 || rows.some((row) => row[column] !== ''));
  return [heading, ...rows].map((row) => row.filter((_, column) => isUsed[column]));
}

export function sweepNotes({ episodes, testSeed, settings, meanGaps, missing }: SweepSummary): string[] {
  const gaps = meanGaps.map(({ name, gap }) => `${name} ${signed(gap.mean, 2)}% ± ${gap.se.toFixed(2)}`);
  const some = `${missing.slice(0, 5).join('; ')}${missing.length > 5 ? '; ...' : ''}`;
  return [
    ...(gaps.length > 0 ? [`Mean gap to optimal over all settings: ${gaps.join('; ')}.`] : []),
    `Costs are per period on ${episodes.toLocaleString('en-US')} test episodes of seed ${testSeed}, ± one standard error of that demand. Differences are paired.`,
    "A learner's figures are means over its seeds. The interval across seeds is Student's, and shows the luck of training.",
    ...negativeGapNote(settings.flatMap(({ policies }) => policies)),
    ...(missing.length > 0 ? [`Jobs without a result: ${missing.length} (${some}).`] : []),
  ];
}

export const formatSweep = (summary: SweepSummary): string =>
  [textTable(sweepRows(summary), 2), '', ...sweepNotes(summary).map((note) => textTable([[note]]))].join('\n');

/** A row for each job. */
export function sweepCsv({ settings }: SweepSummary): Iterable<string> {
  const heading =
    'setting,policy,seed,cost,costSe,baseline,vsBaseline,vsBaselineSe,gapPercent,gapPercentSe,fillRate,inStockRate,onHand,job';
  const rows = settings.flatMap(({ name: setting, baseline, policies }) =>
    policies.flatMap(({ name, runs }) =>
      runs.map(({ seed, cost, vsBaseline, vsOptimal, fillRate, inStockRate, onHand, job }): Cell[] => [
        ...[setting, name, seed, cost.mean, cost.se, baseline, vsBaseline?.mean, vsBaseline?.se],
        ...[vsOptimal?.percent, vsOptimal?.percentSe, fillRate, inStockRate, onHand, job],
      ]),
    ),
  );
  return csvPieces(heading.split(','), rows);
}
