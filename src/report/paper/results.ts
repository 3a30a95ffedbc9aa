// The experiment as results.csv, and as the table that the command prints.
import type { Experiment } from '../../benchmark/paper/experiment.js';
import { findings } from '../../benchmark/paper/findings.js';
import type { SettingResult } from '../../benchmark/paper/play-group.js';
import type { PolicyResult } from '../../benchmark/result.js';
import { type Cell, csvPieces } from '../csv.js';
import { gapNote, gapOf, signed } from '../evaluation-table.js';
import { textTable } from '../text-table.js';

const SETTING_COLUMNS = ['mean', 'sd', 'alpha', 'leadTime', 'target', 'penaltyCost'] satisfies (keyof SettingResult)[];

const POLICY_COLUMNS: Record<string, (policy: PolicyResult) => Cell> = {
  policy: ({ name }) => name,
  cost: ({ cost }) => cost.mean,
  costSe: ({ cost }) => cost.se,
  vsS2: ({ vsBaseline }) => vsBaseline.mean,
  vsS2Se: ({ vsBaseline }) => vsBaseline.se,
  vsS2Percent: ({ vsBaseline }) => vsBaseline.percent,
  vsS2PercentSe: ({ vsBaseline }) => vsBaseline.percentSe,
  fillRate: ({ fillRate }) => fillRate,
  inStockRate: ({ inStockRate }) => inStockRate,
  onHand: ({ onHand }) => onHand,
  totalCost: ({ totalCost }) => totalCost.mean,
  totalCostSe: ({ totalCost }) => totalCost.se,
  gapPercent: ({ gap }) => gap?.percent,
  gapPercentSe: ({ gap }) => gap?.percentSe,
};

/** A row for each setting and policy. */
export function resultsCsv({ settings }: Experiment): Iterable<string> {
  const rows = settings.flatMap((setting) =>
    setting.policies.map((policy) => [
      ...SETTING_COLUMNS.map((column) => setting[column]),
      ...Object.values(POLICY_COLUMNS).map((cell) => cell(policy)),
    ]),
  );
  return csvPieces([...SETTING_COLUMNS, ...Object.keys(POLICY_COLUMNS)], rows);
}

export const describeExperiment = ({ settings, episodes, seed, reading }: Experiment): string =>
  `${settings.length} settings, ${episodes.toLocaleString('en-US')} episodes each, seed ${seed}, ` +
  `with the paper's "4.0" read as ${reading === 'cv' ? 'sd = 4 × mean' : 'sd = 4'}`;

export const findingRows = ({ settings }: Experiment): string[][] => [
  ["the paper's claim", 'counted over', 'holds', 'unclear', 'fails'],
  ...findings(settings).map(({ claim, cases, holds, unclear, fails }) =>
    [claim, cases, holds, unclear, fails].map(String),
  ),
];

export const FINDINGS_NOTE =
  'A difference in cost is unclear when its 95% interval has 0 in it. Stock is compared without an interval.';

/** Each policy's gap over the settings in which the optimum was played. Only the heading if there are none. */
export function gapRows({ settings }: Experiment): string[][] {
  const solved = settings.filter(({ policies }) => policies[0].gap);
  const rows = (solved[0]?.policies ?? []).flatMap(({ name }, index) => {
    const gaps = solved.flatMap(({ policies }) => gapOf(policies[index])?.mean ?? []);
    const shown = [gaps.reduce((sum, gap) => sum + gap, 0) / gaps.length, Math.min(...gaps), Math.max(...gaps)];
    return gaps.length > 0 ? [[name, ...shown.map((gap) => `${signed(gap, 2)}%`)]] : [];
  });
  return [[`gap to optimal in ${solved.length} settings`, 'mean', 'least', 'most'], ...rows];
}

export function formatExperiment(experiment: Experiment): string {
  const gaps = gapRows(experiment);
  return [
    describeExperiment(experiment),
    textTable(findingRows(experiment), 2),
    FINDINGS_NOTE,
    ...(gaps.length > 1 ? [textTable(gaps), gapNote({ episodeEnd: 'terminate' })] : []),
  ].join('\n\n');
}
