import type { Difference, Estimate } from '../benchmark/estimate.js';
import type { Evaluation, PolicyResult } from '../benchmark/result.js';
import type { Config } from '../env/config.js';
import { textTable } from './text-table.js';

const short = (value: number): string => String(Number(value.toPrecision(6)));
const signed = (value: number, digits: number): string => `${value > 0 ? '+' : ''}${value.toFixed(digits)}`;
export const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

/** Enough decimals to show two digits of the largest error, so that a column lines up. */
export function decimalsFor(estimates: readonly Estimate[]): number {
  const largest = Math.max(...estimates.map(({ se }) => se));
  return largest > 0 ? Math.min(8, Math.max(0, 1 - Math.floor(Math.log10(largest)))) : 2;
}

export const withError = ({ mean, se }: Estimate, digits: number): string =>
  `${mean.toFixed(digits)} ± ${se.toFixed(digits)}`;

function gap(difference?: Difference): string {
  if (difference?.percent == null || difference.percentSe === null) return '';
  return `${signed(difference.percent, 1)}% ± ${difference.percentSe.toFixed(1)}`;
}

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

/** The heading row, then a row for each policy and each reference. */
export function evaluationRows({ policies, references = [], baseline }: Evaluation): string[][] {
  const all = [...policies, ...references];
  const digits = decimalsFor(all.map(({ cost }) => cost));
  const versus = ({ name, vsBaseline: { mean, se, percent: share } }: PolicyResult): string =>
    name === baseline
      ? ''
      : `${signed(mean, digits)} ± ${se.toFixed(digits)}${share === null ? '' : ` (${signed(share, 1)}%)`}`;
  const columns: [string, (policy: PolicyResult) => string][] = [
    ['policy', ({ name }) => name],
    ['cost', ({ cost }) => withError(cost, digits)],
    [`vs ${baseline}`, versus],
    ['gap to optimal', ({ name, vsOptimal }) => (name === 'optimal' ? '' : gap(vsOptimal))],
    [
      'excess removed',
      ({ excessRemoved }) => (excessRemoved === undefined ? '' : `${Math.round(100 * excessRemoved)}%`),
    ],
    ['fill rate', ({ fillRate }) => percent(fillRate)],
    ['in stock', ({ inStockRate }) => percent(inStockRate)],
    ['on hand', ({ onHand }) => onHand.toFixed(2)],
  ];
  const used = columns.filter(([, cell]) => all.some((policy) => cell(policy) !== ''));
  return [used.map(([heading]) => heading), ...all.map((policy) => used.map(([, cell]) => cell(policy)))];
}

/** An evaluation as the table that the commands print. */
export function formatEvaluation(evaluation: Evaluation): string {
  const { config, episodes, seed, lifts, populationSize } = evaluation;
  const showsExcess = evaluation.policies[0].excessRemoved !== undefined;
  return [
    `Setting: ${describeSetting(config, populationSize)}`,
    `${episodes.toLocaleString('en-US')} episodes of ${config.periods} periods after warm-up, seed ${seed}`,
    '',
    textTable(evaluationRows(evaluation)),
    '',
    'Costs are per period, ± one standard error. Differences are paired: all policies met the same demand.',
    ...(showsExcess ? ["Excess removed is the share of s2's cost above the optimum that a policy saves."] : []),
    ...(lifts === undefined ? [] : [`The MSE was raised to the feasibility boundary ${lifts} times.`]),
  ].join('\n');
}
