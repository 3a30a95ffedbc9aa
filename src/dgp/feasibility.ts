import { InputError } from '../errors.js';

/** The least variance of a distribution on 0, 1, 2, ... with this mean: all its mass on the two neighbours. */
export function leastVariance(mean: number): number {
  const fraction = mean - Math.floor(mean);
  return fraction * (1 - fraction);
}

/** The boundary is feasible, and it is known only as exactly as the mean is, so a little rounding error is let pass. */
export function isBelowBoundary(mean: number, variance: number): boolean {
  return variance < leastVariance(mean) * (1 - 1e-9) - mean * 1e-14;
}

/** Whether some distribution on 0, 1, 2, ... has this mean and variance (Adan, van Eenige and Resing, 1995). */
export function isFeasible(mean: number, variance: number): boolean {
  if (!Number.isFinite(mean) || !Number.isFinite(variance) || mean < 0 || variance < 0) return false;
  return mean === 0 ? variance === 0 : !isBelowBoundary(mean, variance);
}

/** `sdName` is the option that the message tells the user to change. */
export function assertFeasible(mean: number, sd: number, sdName: string): void {
  if (isFeasible(mean, sd * sd)) return;
  const given = `No whole-number demand has mean ${mean} and sd ${sd}`;
  if (mean === 0)
    throw new InputError(`${given}: with that mean, sd must be 0. Raise the mean or set \`${sdName}\` to 0.`);
  const least = Math.sqrt(leastVariance(mean));
  const digits = 10 ** (3 - Math.floor(Math.log10(least)));
  const enough = Math.ceil(least * digits * (1 - 1e-12)) / digits;
  throw new InputError(`${given}: with that mean, sd must be at least ${enough}. Raise \`${sdName}\`.`);
}

/** A path reached a forecast and MSE that no whole-number demand has. That takes beta different from alpha. */
export class InfeasibleDemandError extends InputError {
  override name = 'InfeasibleDemandError';

  constructor(
    readonly forecast: number,
    readonly mse: number,
  ) {
    super(
      `Demand reached forecast ${forecast} and MSE ${mse}, but whole numbers with that mean have a variance of at ` +
        `least ${leastVariance(forecast)}. This can happen because beta differs from alpha. Set \`demand.beta\` to ` +
        'alpha, or set `demand.liftVariance` to raise the MSE to that boundary.',
    );
  }
}
