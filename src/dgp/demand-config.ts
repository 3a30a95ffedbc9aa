import { z } from 'zod';
import { numberIn, trueOrFalse, validate } from '../validate.js';
import { assertFeasible } from './feasibility.js';

export interface DemandConfig {
  /** The first period's mean demand, f₁. */
  readonly mean: number;
  /** The first period's standard deviation, the root of MSE₁. */
  readonly sd: number;
  /** How fast the forecast follows demand. 0 gives independent periods. */
  readonly alpha: number;
  /** How fast the MSE follows squared errors. Unless it equals alpha, a path can turn infeasible. */
  readonly beta: number;
  /** Raise an infeasible MSE to the boundary and count it, in place of an error. */
  readonly liftVariance: boolean;
}

/** The largest mean and sd of a setting, and the largest quantity in a history. */
export const LARGEST_DEMAND = 1e12;

export const demandSchema = z.strictObject({
  mean: numberIn(0, LARGEST_DEMAND).default(0.5),
  sd: numberIn(0, LARGEST_DEMAND).default(2),
  alpha: numberIn(0, 1).default(0.1),
  beta: numberIn(0, 1).optional(),
  liftVariance: trueOrFalse.default(false),
});

export function completeDemand({ mean, sd, alpha, beta, liftVariance }: z.output<typeof demandSchema>): DemandConfig {
  assertFeasible(mean, sd, 'demand.sd');
  return Object.freeze({ mean, sd, alpha, beta: beta ?? alpha, liftVariance });
}

export function resolveDemand(input: Partial<DemandConfig> = {}): DemandConfig {
  return completeDemand(validate(demandSchema, input, 'the demand'));
}
