import { type Estimate, estimate } from '../../env/estimate.js';
import type { Scores } from './setup.js';

/** Weights, and how they did on the validation episodes. */
interface Candidate {
  steps: number;
  values: Float32Array;
  totals: Float64Array;
}

/** Plain data, so that it goes into checkpoints as it is. */
export interface ValidationLog {
  points: { steps: number; cost: Estimate }[];
  kept: Candidate | null;
}

/**
 * Later weights have learnt more, and costs are heavy-tailed, so the lowest validation cost is mostly luck. Earlier
 * weights are kept only while the later ones are worse by this many standard errors, or with `keepBest` at all.
 */
const CLEAR_LOSS = 3;

export function recordValidation(
  log: ValidationLog,
  steps: number,
  values: Float32Array,
  scores: Scores,
  keepBest: boolean,
): Estimate {
  const { kept } = log;
  const loss = kept && estimate(scores.totals.map((total, episode) => total - kept.totals[episode]));
  if (!loss || loss.mean <= (keepBest ? 0 : CLEAR_LOSS) * loss.se)
    log.kept = { steps, values: values.slice(), totals: scores.totals };
  const cost = estimate(scores.costs);
  log.points.push({ steps, cost });
  return cost;
}
