import type { EpisodeSums, RollOut, TraceRow } from '../env/roll-out.js';
import type { Config } from '../problems/inventory/config.js';
import { type Difference, type Estimate, estimate, pairedDifference } from './estimate.js';

export const RESULT_VERSION = 1;

export interface PolicyResult {
  name: string;
  /** Per scored period. */
  cost: Estimate;
  vsBaseline: Difference;
  /** The gap to the policy named `optimal`, when that was evaluated too. */
  vsOptimal?: Difference;
  /** The share of S2's cost above the optimum that this policy removes: 0 for `s2`, 1 for `optimal`. Needs both. */
  excessRemoved?: number;
  /** Demand met from stock / demand; 1 when there was none. */
  fillRate: number;
  /** The share of periods that end with no shortage. */
  inStockRate: number;
  onHand: number;
  /** Per episode, warm-up included. This is what the learners and `optimal` minimise. */
  totalCost: Estimate;
  /** Each episode's cost per scored period, when `episodeCosts` is asked for. */
  episodeCosts?: number[];
  /** Every period of the first episodes, when `traces` is asked for. */
  trace?: TraceRow[];
}

export interface Evaluation {
  version: number;
  dynamicsVersion: number;
  config: Config;
  seed: number;
  episodes: number;
  baseline: string;
  /** How many items the episodes drew from, when there was a population. */
  populationSize?: number;
  /** How often an infeasible MSE was raised to the boundary, under `liftVariance`. */
  lifts?: number;
  policies: PolicyResult[];
  /** The reference policies, when there were any. */
  references?: PolicyResult[];
}

/** The policies and then the references. */
export const allResults = ({ policies, references = [] }: Evaluation): PolicyResult[] => [...policies, ...references];

const sum = (values: Float64Array): number => values.reduce((total, value) => total + value, 0);

/** The measures of each policy in a roll-out whose episodes score `periods` periods each. */
export function summarise(
  names: readonly string[],
  played: RollOut,
  periods: number,
  baseline: number,
): PolicyResult[] {
  const costs = played.policies.map(({ cost }) => cost.map((total) => total / periods));
  const demand = sum(played.demand);
  const scored = periods * played.demand.length;
  const [optimal, s2] = ['optimal', 's2'].map((name): Float64Array | undefined => costs[names.indexOf(name)]);
  const excess = optimal && s2 ? sum(s2) - sum(optimal) : 0;
  return played.policies.map(
    (sums: EpisodeSums, index): PolicyResult => ({
      name: names[index],
      cost: estimate(costs[index]),
      vsBaseline: pairedDifference(costs[index], costs[baseline]),
      ...(optimal && { vsOptimal: pairedDifference(costs[index], optimal) }),
      ...(s2 && excess > 0 && { excessRemoved: (sum(s2) - sum(costs[index])) / excess }),
      fillRate: demand > 0 ? sum(sums.metFromStock) / demand : 1,
      inStockRate: sum(sums.periodsInStock) / scored,
      onHand: sum(sums.onHand) / scored,
      totalCost: estimate(sums.cost.map((cost, episode) => cost + sums.warmUpCost[episode])),
    }),
  );
}

/** A learner's progress: its cost on the first `episodes` validation episodes of `seed`, as training went on. */
export interface LearningCurve {
  name: string;
  seed: number;
  episodes: number;
  points: { steps: number; cost: Estimate }[];
}
