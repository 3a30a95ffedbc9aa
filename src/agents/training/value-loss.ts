import type { Inputs } from './training-envs.js';

const SHARED_WEIGHT = 0.3;
/** Where stock is far too high, values dwarf effects. This share of the squared value unit keeps such rows from ruling. */
const EFFECT_FLOOR = 0.01;

/**
 * Replaces each error (prediction - target) by the derivative of the mean squared loss, which it returns.
 *
 * The part of an error that a whole group shares is mostly the luck of its demand, and counts in the large value unit.
 * What is left tells apart the states and actions within the group, and counts in the small effect unit.
 */
export function groupedSquaredLoss(
  errors: Float64Array,
  { valueUnits, effectUnits }: Inputs,
  groupSize: number,
): number {
  const rows = errors.length;
  let loss = 0;
  for (let first = 0; first < rows; first += groupSize) {
    let shared = 0;
    let valueUnit = 0;
    for (let row = first; row < first + groupSize; row++) {
      shared += errors[row] / groupSize;
      valueUnit += valueUnits[row] / groupSize;
    }
    const sharedGradient = (SHARED_WEIGHT * shared) / (valueUnit * valueUnit);
    const effectWeight = 1 / (effectUnits[first] * effectUnits[first] + EFFECT_FLOOR * valueUnit * valueUnit);
    for (let row = first; row < first + groupSize; row++) {
      const own = errors[row] - shared;
      loss += own * own * effectWeight + shared * sharedGradient;
      errors[row] = (own * effectWeight + sharedGradient) / rows;
    }
  }
  return (0.5 * loss) / rows;
}

/** That loss for a critic, whose one output is a value in value units. Its derivative goes into `gradient`. */
export function criticLoss(
  outputs: Float32Array,
  gradient: Float32Array,
  returns: Float64Array,
  inputs: Inputs,
  groupSize: number,
): number {
  const { valueUnits } = inputs;
  const errors = new Float64Array(returns.length);
  for (let row = 0; row < errors.length; row++) errors[row] = outputs[row] * valueUnits[row] - returns[row];
  const loss = groupedSquaredLoss(errors, inputs, groupSize);
  for (let row = 0; row < errors.length; row++) gradient[row] = errors[row] * valueUnits[row];
  return loss;
}
