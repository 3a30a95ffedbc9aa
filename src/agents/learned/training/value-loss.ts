import type { Sight } from './arena.js';
import { TUNE } from './tune.js';

const CW = TUNE.cw ?? 1;

/**
 * Replaces each error (prediction - target) by the derivative of the mean squared loss, which it returns.
 *
 * The part of an error that a whole group shares is mostly the luck of its demand, and counts in the large value unit.
 * What is left tells apart the states and actions within the group, and counts in the small effect unit.
 */
export function valueLossSlopes(errors: Float64Array, { valueUnits, effectUnits }: Sight, groupSize: number): number {
  const rows = errors.length;
  let loss = 0;
  for (let first = 0; first < rows; first += groupSize) {
    let shared = 0;
    let valueUnit = 0;
    for (let row = first; row < first + groupSize; row++) {
      shared += errors[row] / groupSize;
      valueUnit += valueUnits[row] / groupSize;
    }
    const sharedSlope = (CW * shared) / (valueUnit * valueUnit);
    const effectWeight = 1 / (effectUnits[first] * effectUnits[first] + (TUNE.ev ?? 0.01) * valueUnit * valueUnit);
    for (let row = first; row < first + groupSize; row++) {
      const own = errors[row] - shared;
      loss += own * own * effectWeight + shared * sharedSlope;
      errors[row] = (own * effectWeight + sharedSlope) / rows;
    }
  }
  return (0.5 * loss) / rows;
}
