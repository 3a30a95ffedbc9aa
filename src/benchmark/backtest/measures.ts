// From each item's sums to means with errors over items.
import type { TraceRow } from '../../problems/inventory/observation.js';
import { estimate, pairedDifference } from '../estimate.js';
import { CALIBRATED, type Coverage } from './calibration.js';
import type { BacktestItem, BacktestMeasures, BacktestPolicy, Calibration, ItemEstimate } from './result.js';

export interface Outcome {
  item: BacktestItem;
  /** For each policy, sums over the scored periods. */
  sums: { metFromStock: number; periodsInStock: number; onHand: number; trace: TraceRow[] }[];
  coverage: Coverage;
}

type Column = (outcome: Outcome) => number;

const known = (se: number | null): number | null => (se === null || Number.isNaN(se) ? null : se);

function meanOf(values: Float64Array): ItemEstimate {
  const { mean, se } = estimate(values);
  return { mean, se: known(se) };
}

/** The ratio of two totals, with the delta method's error. It is 1 when there is nothing to share. */
function shareOf(outcomes: readonly Outcome[], part: Column, whole: Column): ItemEstimate {
  const total = (column: Column): number => outcomes.reduce((sum, outcome) => sum + column(outcome), 0);
  const all = total(whole);
  if (all === 0) return { mean: 1, se: null };
  const mean = total(part) / all;
  const { se } = estimate(outcomes.map((outcome) => part(outcome) - mean * whole(outcome)));
  return { mean, se: known((se * outcomes.length) / all) };
}

function policyMeasures(outcomes: readonly Outcome[], name: string, index: number, baseline: number): BacktestPolicy {
  const costsOf = (policy: number): Float64Array => Float64Array.from(outcomes, ({ item }) => item.costs[policy]);
  const perPeriod = (sum: 'periodsInStock' | 'onHand'): ItemEstimate =>
    meanOf(Float64Array.from(outcomes, ({ item, sums }) => sums[index][sum] / item.periods));
  const met: Column = ({ sums }) => sums[index].metFromStock;
  const fill = shareOf(outcomes, met, ({ item }) => item.demand);
  const [inStock, onHand] = [perPeriod('periodsInStock'), perPeriod('onHand')];
  const versus = pairedDifference(costsOf(index), costsOf(baseline));
  return {
    name,
    cost: meanOf(costsOf(index)),
    vsBaseline: { ...versus, se: known(versus.se), percentSe: known(versus.percentSe) },
    fillRate: fill.mean,
    fillRateSe: fill.se,
    inStockRate: inStock.mean,
    inStockRateSe: inStock.se,
    onHand: onHand.mean,
    onHandSe: onHand.se,
  };
}

function calibrationOf(outcomes: readonly Outcome[]): Calibration[] {
  const windows: Column = ({ coverage }) => coverage.windows;
  if (!outcomes.some(windows)) return [];
  return Object.keys(CALIBRATED).map((name, index) => ({
    name,
    real: shareOf(outcomes, ({ coverage }) => coverage.real[index], windows),
    modelled: shareOf(outcomes, ({ coverage }) => coverage.modelled[index], windows).mean,
  }));
}

/** The first `studied` of `names` are the policies, and the rest are references. */
export function measuresOf(
  outcomes: readonly Outcome[],
  names: readonly string[],
  studied: number,
  baseline: number,
): BacktestMeasures {
  const all = names.map((name, index) => policyMeasures(outcomes, name, index, baseline));
  return {
    episodes: outcomes.length,
    policies: all.slice(0, studied),
    ...(all.length > studied && { references: all.slice(studied) }),
    calibration: calibrationOf(outcomes),
  };
}
