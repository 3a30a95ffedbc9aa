import type { Difference } from '../benchmark/estimate.js';
import type { Measures, SweepSummary } from '../benchmark/sweep/summary.js';
import { type Cell, csvPieces } from './csv.js';
import { decimalsFor, percent, signed, withError } from './evaluation-table.js';
import { textTable } from './text-table.js';

const share = (paired?: Difference): string =>
  paired?.percent == null ? '' : `${signed(paired.percent, 2)}% ± ${paired.percentSe?.toFixed(2)}`;

const partsIn = (rows: readonly Measures[]): string[] => [
  ...new Set(rows.flatMap(({ costParts = {} }) => Object.keys(costParts))),
];

/** The heading, then a row for each setting and policy. Empty columns are left out. */
export function sweepRows({ settings }: SweepSummary): string[][] {
  const heading = [
    'setting',
    'policy',
    'cost',
    'vs baseline',
    'gap to optimal',
    'vs optimal',
    'fill rate',
    '95% across seeds',
    'each seed',
  ];
  const rows = settings.flatMap(({ name: setting, baseline, optimum, policies }) => {
    const digits = decimalsFor(policies.map(({ cost }) => cost));
    return policies.map(({ name, cost, vsBaseline, gap, vsOptimal, fillRate, seedInterval, runs }) => [
      setting,
      name,
      withError(cost, digits),
      name === baseline ? 'baseline' : share(vsBaseline),
      name === optimum ? '' : share(gap),
      name === optimum || gap ? '' : share(vsOptimal),
      fillRate === undefined ? '' : percent(fillRate),
      seedInterval?.map((end) => end.toFixed(digits)).join(' to ') ?? '',
      runs.length > 1 ? runs.map((run) => run.cost.mean.toFixed(digits)).join(' ') : '',
    ]);
  });
  const isUsed = heading.map((_, column) => column < 3 || rows.some((row) => row[column] !== ''));
  return [heading, ...rows].map((row) => row.filter((_, column) => isUsed[column]));
}

/** The heading, then a row for each setting and policy, with the parts of its cost and the rule that it is. */
export function detailRows({ settings }: SweepSummary): string[][] {
  const rows = settings.flatMap(({ name, policies }) => policies.map((policy) => ({ setting: name, ...policy })));
  const parts = partsIn(rows).filter((part) => rows.some(({ costParts }) => costParts?.[part]?.mean));
  const hasRules = rows.some(({ name, rule }) => rule && rule !== name);
  if (parts.length < 2 && !hasRules) return [];
  return [
    ['setting', 'policy', ...parts, ...(hasRules ? ['rule'] : [])],
    ...rows.map(({ setting, name, cost, costParts = {}, rule = '' }) => [
      setting,
      name,
      ...parts.map((part) => (costParts[part] ? withError(costParts[part], decimalsFor([cost])) : '')),
      ...(hasRules ? [rule] : []),
    ]),
  ];
}

const GAP_NOTE =
  "The gap is in what the optimum minimises: an episode's total with its warm-up, or if episodes are truncated, the cost per period.";
const NO_GAP_NOTE =
  'Results of an earlier release hold no totals, and so no gap: run the sweep again for that. "vs optimal" leaves out the warm-up, and can be negative.';

export function sweepNotes({ episodes, testSeed, settings, meanGaps, meanVsOptimal, missing }: SweepSummary): string[] {
  const rows = settings.flatMap(({ policies }) => policies);
  const lacksGaps = rows.some(({ gap, vsOptimal }) => vsOptimal && !gap);
  const gaps = (lacksGaps ? meanVsOptimal : meanGaps).map(
    ({ name, gap }) => `${name} ${signed(gap.mean, 2)}% ± ${gap.se.toFixed(2)}`,
  );
  const some = `${missing.slice(0, 5).join('; ')}${missing.length > 5 ? '; ...' : ''}`;
  return [
    ...(gaps.length > 0 ? [`Mean ${lacksGaps ? 'vs' : 'gap to'} optimal over all settings: ${gaps.join('; ')}.`] : []),
    `Costs are per period on ${episodes.toLocaleString('en-US')} test episodes of seed ${testSeed}, ± one standard error of that demand. Differences are paired.`,
    "A learner's figures are means over its seeds. The interval across seeds is Student's, and shows the luck of training.",
    ...(rows.some(({ gap }) => gap) ? [GAP_NOTE] : []),
    ...(lacksGaps ? [NO_GAP_NOTE] : []),
    ...(missing.length > 0 ? [`Jobs without a result: ${missing.length} (${some}).`] : []),
  ];
}

export const formatSweep = (summary: SweepSummary): string =>
  [textTable(sweepRows(summary), 2), '', ...sweepNotes(summary).map((note) => textTable([[note]]))].join('\n');

/** A row for each job. */
export function sweepCsv({ settings }: SweepSummary): Iterable<string> {
  const heading =
    'setting,policy,seed,cost,costSe,baseline,vsBaseline,vsBaselineSe,gapPercent,gapPercentSe,fillRate,inStockRate,onHand,job,vsOptimalPercent,vsOptimalPercentSe,role,rule';
  const parts = partsIn(settings.flatMap(({ policies }) => policies));
  const rows = settings.flatMap(({ name: setting, baseline, policies }) =>
    policies.flatMap(({ name, runs }) =>
      runs.map(
        ({
          seed,
          cost,
          vsBaseline,
          gap,
          vsOptimal,
          fillRate,
          inStockRate,
          onHand,
          job,
          role,
          rule,
          costParts,
        }): Cell[] => [
          ...[setting, name, seed, cost.mean, cost.se, baseline, vsBaseline?.mean, vsBaseline?.se],
          ...[gap?.percent, gap?.percentSe, fillRate, inStockRate, onHand, job],
          ...[vsOptimal?.percent, vsOptimal?.percentSe, role, rule],
          ...parts.map((part) => costParts?.[part]?.mean),
        ],
      ),
    ),
  );
  return csvPieces([...heading.split(','), ...parts.map((part) => `cost.${part}`)], rows);
}
