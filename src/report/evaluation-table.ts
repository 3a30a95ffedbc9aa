import type { Difference, Estimate } from '../benchmark/estimate.js';
import { allResults, type Evaluation, type PolicyResult } from '../benchmark/result.js';
import type { Config } from '../problems/inventory/config.js';
import { textTable } from './text-table.js';

const short = (value: number): string => String(Number(value.toPrecision(6)));
export const signed = (value: number, digits: number): string => `${value > 0 ? '+' : ''}${value.toFixed(digits)}`;
export const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

/** Enough decimals to show two digits of the largest error, so that a column lines up. */
export function decimalsFor(estimates: readonly Estimate[]): number {
  const largest = Math.max(...estimates.map(({ se }) => se));
  return largest > 0 ? Math.min(8, Math.max(0, 1 - Math.floor(Math.log10(largest)))) : 2;
}

export const withError = ({ mean, se }: Estimate, digits: number): string =>
  `${mean.toFixed(digits)} ± ${se.toFixed(digits)}`;

export function describeSetting(config: Config, populationSize?: number): string {
  const { mean, sd, alpha, beta } = config.demand;
  const demand = populationSize
    ? `${populationSize} items`
    : `mean ${short(mean)}, sd ${short(sd)}, alpha ${short(alpha)}`;
  return [
    demand,
    beta !== alpha && `beta ${short(beta)}`,
    `lead time ${config.leadTime}`,
    `holding cost ${short(config.holdingCost)}`,
    `penalty cost ${short(config.penaltyCost)}`,
    config.fixedCost > 0 && `fixed cost ${short(config.fixedCost)}`,
    config.lostSales && 'lost sales',
    config.maxOrder !== null && `orders up to ${config.maxOrder}`,
  ]
    .filter(Boolean)
    .join(', ');
}

export const describeEpisodes = ({ episodes, config, seed }: Evaluation): string =>
  `${episodes.toLocaleString('en-US')} episodes of ${config.periods} periods after warm-up, seed ${seed}`;

export type Column<Cell> = [heading: string, cell: (policy: PolicyResult) => Cell | string];

/** What differs between the table on a terminal and the one on a page. */
interface CellFormats<Cell> {
  name(policy: PolicyResult): Cell;
  cost(cost: Estimate): Cell;
  difference(paired: Difference): Cell;
  gap(percent: Estimate): Cell;
}

/** The columns that have something in them. */
export function evaluationColumns<Cell>(evaluation: Evaluation, format: CellFormats<Cell>): Column<Cell>[] {
  const { baseline } = evaluation;
  const gap = ({ name, vsOptimal }: PolicyResult): Cell | string =>
    name === 'optimal' || vsOptimal?.percent == null || vsOptimal.percentSe === null
      ? ''
      : format.gap({ mean: vsOptimal.percent, se: vsOptimal.percentSe });
  const columns: Column<Cell>[] = [
    ['policy', format.name],
    ['cost', ({ cost }) => format.cost(cost)],
    [`vs ${baseline}`, ({ name, vsBaseline }) => (name === baseline ? '' : format.difference(vsBaseline))],
    ['gap to optimal', gap],
    [
      'excess removed',
      ({ excessRemoved }) => (excessRemoved === undefined ? '' : `${Math.round(100 * excessRemoved)}%`),
    ],
    ['fill rate', ({ fillRate }) => percent(fillRate)],
    ['in stock', ({ inStockRate }) => percent(inStockRate)],
    ['on hand', ({ onHand }) => onHand.toFixed(2)],
  ];
  return columns.filter(([, cell], index) => index === 0 || allResults(evaluation).some((row) => cell(row) !== ''));
}

/** The heading row, then a row for each policy and each reference. */
export function evaluationRows(evaluation: Evaluation): string[][] {
  const all = allResults(evaluation);
  const digits = decimalsFor(all.map(({ cost }) => cost));
  const columns = evaluationColumns(evaluation, {
    name: ({ name }) => name,
    cost: (cost) => withError(cost, digits),
    difference: ({ mean, se, percent: share }) =>
      `${signed(mean, digits)} ± ${se.toFixed(digits)}${share === null ? '' : ` (${signed(share, 1)}%)`}`,
    gap: ({ mean, se }) => `${signed(mean, 1)}% ± ${se.toFixed(1)}`,
  });
  return [columns.map(([heading]) => heading), ...all.map((policy) => columns.map(([, cell]) => cell(policy)))];
}

/** Explains a gap that is clearly below zero, if there is one. */
export function negativeGapNote(rows: readonly { name: string; vsOptimal?: Difference }[]): string[] {
  const isBelow = rows.some(({ name, vsOptimal: gap }) => name !== 'lower-bound' && gap && gap.mean < -3 * gap.se);
  return isBelow
    ? ['A gap can be negative: the optimum minimises the total, and these costs leave out the warm-up.']
    : [];
}

/** An evaluation as the table that the commands print. */
export function formatEvaluation(evaluation: Evaluation): string {
  const { config, lifts, populationSize } = evaluation;
  const showsExcess = evaluation.policies[0].excessRemoved !== undefined;
  return [
    `Setting: ${describeSetting(config, populationSize)}`,
    describeEpisodes(evaluation),
    '',
    textTable(evaluationRows(evaluation)),
    '',
    'Costs are per period, ± one standard error. Differences are paired: all policies met the same demand.',
    ...(showsExcess ? ["Excess removed is the share of s2's cost above the optimum that a policy saves."] : []),
    ...negativeGapNote(evaluation.policies),
    ...(lifts === undefined ? [] : [`The MSE was raised to the feasibility boundary ${lifts} times.`]),
  ].join('\n');
}
