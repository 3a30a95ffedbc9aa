import { type Estimate, estimate } from '../env/estimate.js';

export { type Estimate, estimate };

/** The 95% interval, by the normal approximation. */
export const interval = ({ mean, se }: Estimate): [number, number] => [mean - 1.96 * se, mean + 1.96 * se];

/** A paired difference in cost. Negative means cheaper than the reference. */
export interface Difference extends Estimate {
  /** The mean as a percentage of the reference's cost; null when that is 0 and the difference is not. */
  percent: number | null;
  /** The standard error of that percentage, which allows for the error in the reference's cost too. */
  percentSe: number | null;
}

export function pairedDifference(costs: Float64Array, reference: Float64Array): Difference {
  const differences = costs.map((cost, index) => cost - reference[index]);
  const { mean, se } = estimate(differences);
  const base = estimate(reference).mean;
  if (base === 0) return { mean, se, percent: mean === 0 ? 0 : null, percentSe: mean === 0 ? 0 : null };
  // The delta method for a ratio of means.
  const residuals = differences.map((difference, index) => difference - (mean / base) * reference[index]);
  return { mean, se, percent: (100 * mean) / base, percentSe: (100 * estimate(residuals).se) / base };
}
