import { estimate } from '../estimate.js';

/** Student's t at 0.975, for 1 to 5 degrees of freedom. */
const FEW = [12.7062, 4.3027, 3.1824, 2.7764, 2.5706];

/** Beyond those, the expansion in Abramowitz and Stegun, 26.7.5, is right to 0.001. */
const tQuantile = (freedom: number): number =>
  FEW[freedom - 1] ?? 1.95996 + (2.37227 + (2.8225 + (2.5558 + 1.5895 / freedom) / freedom) / freedom) / freedom;

/** The 95% interval of the mean over seeds; null with one seed. */
export function seedInterval(values: readonly number[]): [low: number, high: number] | null {
  if (values.length < 2) return null;
  const { mean, se } = estimate(values);
  const reach = tQuantile(values.length - 1) * se;
  return [mean - reach, mean + reach];
}
